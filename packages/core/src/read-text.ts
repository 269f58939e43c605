import { readFileSync } from 'node:fs'
import { messageOf } from '@tenonjs/contracts'
import { decodeText } from '@tenonjs/support'

/** Reads UTF-8 or UTF-16. Its error has only the reason, for a caller that names the file itself. */
export function readText(file: string): string {
  const bytes = readFileSync(file)
  try {
    return decodeText(bytes, file)
  } catch (cause) {
    const [, ...reason] = messageOf(cause).split('\n  ')
    throw new Error(reason.join(' '), { cause })
  }
}
