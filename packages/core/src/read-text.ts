import { readFileSync } from 'node:fs'

/** Reads a file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. */
export function readText(file: string): string {
  const bytes = readFileSync(file)
  const [first, second] = bytes
  const little = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0)
  const big = (first === 0xfe && second === 0xff) || first === 0
  const encoding = little ? 'utf-16le' : big ? 'utf-16be' : 'utf-8'
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch (cause) {
    const text = new TextDecoder(encoding).decode(bytes)
    const line = text.slice(0, text.indexOf('\uFFFD')).split('\n').length
    throw new Error(
      `Line ${line} is not valid ${encoding.toUpperCase()}. Save the file as UTF-8.`,
      { cause },
    )
  }
}
