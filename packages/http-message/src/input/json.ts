import { messageOf } from '@tenonjs/contracts'
import { scan } from 'secure-json-parse'
import { decodeBody } from './charset.js'
import { malformed } from '../http-error.js'
import { limitExceeded, type Limits } from './limits.js'

// Also matches \u escapes of letters, which could spell either key.
const MAY_POLLUTE = /__proto__|prototype|\\u00[5-7]/

export function parseJson(body: Buffer, charset: string | undefined, limits: Limits): unknown {
  const text = decodeBody(body, charset ?? detectUtf16(body))
  if (isTooDeep(text, limits.jsonDepth)) throw limitExceeded('jsonDepth', limits)
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch (cause) {
    if (text.trim() === '') return undefined
    throw malformed(`The body is not valid JSON: ${messageOf(cause)}`, cause)
  }
  try {
    if (typeof value === 'object' && value !== null && MAY_POLLUTE.test(text)) scan(value)
  } catch (cause) {
    throw malformed('The keys "__proto__" and "constructor.prototype" are not allowed', cause)
  }
  return value
}

/** JSON starts with an ASCII character, so a zero byte beside it can only mean UTF-16. */
function detectUtf16(body: Buffer): string | undefined {
  return body[0] === 0 ? 'utf-16be' : body[1] === 0 ? 'utf-16le' : undefined
}

const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\[]{}')

function isTooDeep(text: string, limit: number): boolean {
  if (text.length <= limit * 2) return false
  let depth = 0
  let inString = false
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code === QUOTE) inString = !inString
    else if (inString) at += code === BACKSLASH ? 1 : 0
    else if (code === CLOSE_LIST || code === CLOSE_OBJECT) depth--
    else if ((code === OPEN_LIST || code === OPEN_OBJECT) && ++depth > limit) return true
  }
  return false
}
