import { decoderFor, stripBom, type Decode } from './charset.js'
import { nestFields, type Fields } from './fields.js'
import { limitExceeded, type Limits } from './limits.js'

const ESCAPED = /[%+\x80-\xff]/

/** Parses a query string. */
export function parseUrlEncoded(text: string, limits: Limits): Fields {
  return text === '' ? {} : parsePairs(Buffer.from(text), decoderFor(), limits)
}

export function parseForm(body: Buffer, declared: string | undefined, limits: Limits): Fields {
  const [bytes, charset] = stripBom(body, declared)
  const decode = decoderFor(charset)
  // In UTF-16 not even the separators are single bytes.
  if (charset?.startsWith('utf-16')) return parseUrlEncoded(decode(bytes), limits)
  return parsePairs(bytes, decode, limits)
}

function parsePairs(bytes: Buffer, decode: Decode, limits: Limits): Fields {
  const entries: [string, string][] = []
  // As Latin-1, each character stands for one byte until the charset is applied.
  for (const [pair] of bytes.toString('latin1').matchAll(/[^&]+/g)) {
    if (entries.length === limits.fields) throw limitExceeded('fields', limits)
    const equals = pair.includes('=') ? pair.indexOf('=') : pair.length
    entries.push([
      unescape(pair.slice(0, equals), decode),
      unescape(pair.slice(equals + 1), decode),
    ])
  }
  return nestFields(entries, limits)
}

function unescape(text: string, decode: Decode): string {
  if (!ESCAPED.test(text)) return text
  const bytes = text
    .replaceAll('+', ' ')
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)))
  return decode(Buffer.from(bytes, 'latin1'))
}
