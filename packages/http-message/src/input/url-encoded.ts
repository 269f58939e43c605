import { isUtf8 } from 'node:buffer'
import { describeValue } from '@tenonjs/support'
import { decoderFor, percentDecode, stripBom, type Decode } from './charset.js'
import { nestFields, type Fields } from './fields.js'
import { limitExceeded, type Limits } from './limits.js'

const ESCAPED = /[%+\x80-\xff]/
/** A browser fills a hidden field of this name with the form's encoding. */
const CHARSET_FIELD = /(?:^|&)_charset_=([\w-]+)(?:&|$)/

const REMEDIES = {
  query: 'Percent-encode its UTF-8 bytes, as encodeURIComponent() does',
  form: "Send UTF-8, or declare the body's charset",
}

export function parseQuery(text: string, limits: Limits): Fields {
  if (text === '') return {}
  // Node reads a URL as Latin-1, so UTF-8 that was sent unescaped has a character for each byte.
  const isBytes = !/[\u0100-\uffff]/.test(text) && isUtf8(Buffer.from(text, 'latin1'))
  return parsePairs(isBytes ? text : toLatin1(text), decoderFor(), limits, 'query')
}

export function parseForm(body: Buffer, declared: string | undefined, limits: Limits): Fields {
  const [bytes, charset] = stripBom(body, declared)
  if (charset?.startsWith('utf-16')) {
    // In UTF-16 not even the separators are single bytes.
    const text = decoderFor(charset)(bytes, (name) => `The form is not valid ${name}`)
    return parsePairs(toLatin1(text), decoderFor(), limits, 'form')
  }
  const text = bytes.toString('latin1')
  return parsePairs(text, decoderFor(charset ?? CHARSET_FIELD.exec(text)?.[1]), limits, 'form')
}

const toLatin1 = (text: string): string => Buffer.from(text).toString('latin1')

/** @param text Has one character for each byte, until `decode` applies the charset. */
function parsePairs(
  text: string,
  decode: Decode,
  limits: Limits,
  source: keyof typeof REMEDIES,
): Fields {
  const unescape = (escaped: string, name: string): string => {
    if (!ESCAPED.test(escaped)) return escaped
    return decode(
      percentDecode(escaped.replaceAll('+', ' ')),
      (charset) =>
        `The ${source} field ${describeValue(name)} is not valid ${charset}. ${REMEDIES[source]}`,
    )
  }
  const entries: [string, string][] = []
  for (const [pair] of text.matchAll(/[^&]+/g)) {
    if (entries.length === limits.fields) throw limitExceeded('fields', limits)
    const equals = pair.includes('=') ? pair.indexOf('=') : pair.length
    const escapedName = pair.slice(0, equals)
    const name = unescape(escapedName, escapedName)
    entries.push([name, unescape(pair.slice(equals + 1), name)])
  }
  return nestFields(entries, limits)
}
