import { statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { messageOf, TenonError } from '@tenonjs/contracts'
import { readText } from '../read-text.js'

const MAX_BYTES = 1024 * 1024
const ASSIGNMENT = /^\s*(?:export\s+)?[\w.-]+(?:\s*=|:\s)\s*(.*)$/

export type Variables = ReadonlyMap<string, string>

/** The variables in an app's `.env`, or none if it has no such file. */
export function readDotEnv(basePath: string, name = '.env'): Variables {
  const file = join(basePath, name)
  const stats = statSync(file, { throwIfNoEntry: false })
  if (!stats || stats.isDirectory()) return new Map()
  try {
    if (stats.size > MAX_BYTES) throw new Error('It is larger than the limit of 1 MB.')
    const text = readText(file)
    checkLines(text)
    const { parse } = createRequire(import.meta.url)('dotenv') as typeof import('dotenv')
    return new Map(Object.entries(parse(text)))
  } catch (cause) {
    throw new TenonError('TENON_INVALID_ENV', `cannot read ${name}`, {
      details: [messageOf(cause)],
      cause,
    })
  }
}

/** dotenv silently skips a line that it cannot parse, so such lines are refused here. */
function checkLines(text: string): void {
  let open: { quote: string; line: number } | undefined
  for (const [index, line] of text.split(/\r\n|\r|\n/).entries()) {
    if (open) {
      if (line.includes(open.quote)) open = undefined
    } else if (!/^\s*(#|$)/.test(line)) {
      const value = ASSIGNMENT.exec(line)?.[1]
      if (value === undefined)
        throw new Error(`Line ${index + 1} is not NAME=value, nor a # comment.`)
      const quote = /^["'`]/.exec(value)?.[0]
      if (quote && !value.includes(quote, 1)) open = { quote, line: index + 1 }
    }
  }
  if (open) throw new Error(`The quote on line ${open.line} is never closed.`)
}
