import { isUtf8 } from 'node:buffer'
import { TextDecoder } from 'node:util'
import { describeValue } from '@tenonjs/support'
import { malformed, unsupported } from '../http-error.js'

/** Writes the message of the 400 for bytes that are not valid in `charset`. */
export type Explain = (charset: string) => string

export type Decode = (bytes: Buffer, explain: Explain) => string

// Some versions of Node decode windows-1252 as ISO 8859-1, which lacks these.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

const decodeWindows1252: Decode = (bytes) =>
  bytes.toString('latin1').replace(/[\x80-\x9f]/g, (it) => WINDOWS_1252[it.charCodeAt(0) - 0x80]!)

const explainBody: Explain = (charset) =>
  `The input is not valid ${charset}. Send UTF-8, or declare the body's charset`

const decodeUtf8: Decode = (bytes, explain) => {
  const text = bytes.toString()
  if (text.includes('\uFFFD') && !isUtf8(bytes)) throw malformed(explain('UTF-8'))
  return text
}

/** A decoder that throws on invalid bytes instead of inserting U+FFFD. */
export function decoderFor(charset = 'utf-8'): Decode {
  if (charset === 'utf-8' || charset === 'UTF-8') return decodeUtf8
  let decoder: TextDecoder
  try {
    decoder = new TextDecoder(charset, { fatal: true, ignoreBOM: true })
  } catch (cause) {
    throw unsupported(`The charset ${describeValue(charset)} is not supported. Use UTF-8`, cause)
  }
  if (decoder.encoding === 'windows-1252') return decodeWindows1252
  return (bytes, explain) => {
    try {
      return decoder.decode(bytes)
    } catch (cause) {
      throw malformed(explain(decoder.encoding), cause)
    }
  }
}

/** Splits off a byte-order mark, which overrides the declared charset. */
export function stripBom(bytes: Buffer, declared?: string): [Buffer, charset: string | undefined] {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf)
    return [bytes.subarray(3), 'utf-8']
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return [bytes.subarray(2), 'utf-16le']
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return [bytes.subarray(2), 'utf-16be']
  return [bytes, declared]
}

export function decodeBody(
  body: Buffer,
  declared?: string,
  explain: Explain = explainBody,
): string {
  const [bytes, charset] = stripBom(body, declared)
  return decoderFor(charset)(bytes, explain)
}

export function charsetOf(contentType: string): string | undefined {
  return /;\s*charset\s*=\s*"?([^\s";]+)/i.exec(contentType)?.[1]?.toLowerCase()
}

/** Decodes `%XX` escapes. Each other character of `text` stands for one byte. */
export function percentDecode(text: string): Buffer {
  const byte = (_: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16))
  return Buffer.from(text.replace(/%([\da-f]{2})/gi, byte), 'latin1')
}
