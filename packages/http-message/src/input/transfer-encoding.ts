import { describeValue } from '@tenonjs/support'
import { malformed, unsupported } from '../http-error.js'

/** Decodes a part's content chunk by chunk. It is called once more, with no chunk, at the end. */
export type ChunkDecoder = (chunk?: Buffer) => Buffer

/** Some clients put a charset in this header. Their content is not encoded either. */
const NOT_ENCODED = /^(?:|[78]-?bit|binary|identity|utf-?8|iso-8859-\d+)$/

/** The decoder for a part's `Content-Transfer-Encoding`, or `undefined` if it needs none. */
export function transferDecoder(header: string, partName: string): ChunkDecoder | undefined {
  const encoding = header.trim().toLowerCase()
  if (NOT_ENCODED.test(encoding)) return undefined
  if (encoding === 'base64') return base64Decoder(partName)
  if (encoding === 'quoted-printable') return quotedPrintableDecoder()
  throw unsupported(
    `The part ${describeValue(partName)} has the transfer encoding ${describeValue(encoding)}. ` +
      'Use binary, base64 or quoted-printable',
  )
}

/** Node's decoder skips characters that are not base64, so they are checked here. */
function base64Decoder(partName: string): ChunkDecoder {
  let pending = ''
  let padded = false
  return (chunk) => {
    const text = pending + (chunk?.toString('latin1').replace(/[ \t\r\n]/g, '') ?? '')
    const end = chunk ? text.length - (text.length % 4) : text.length
    const groups = text.slice(0, end)
    pending = text.slice(end)
    const digits = /^([\w+/-]*)={0,2}$/.exec(groups)?.[1]
    if (digits === undefined || digits.length % 4 === 1 || (padded && groups !== '')) {
      throw malformed(`The part ${describeValue(partName)} is not valid base64`)
    }
    padded ||= digits !== groups
    return Buffer.from(digits, 'base64')
  }
}

function quotedPrintableDecoder(): ChunkDecoder {
  let pending = ''
  return (chunk) => {
    const text = pending + (chunk?.toString('latin1') ?? '')
    // An escape or a soft line break may continue in the next chunk.
    pending = (chunk && /=(?:[\da-f]|[ \t]{0,76}\r?)$/i.exec(text)?.[0]) ?? ''
    return decodeQuotedPrintable(text.slice(0, text.length - pending.length), !chunk)
  }
}

/** An `=` that starts no escape is kept, as RFC 2045 advises, unless it ends the content. */
export function decodeQuotedPrintable(text: string, isEnd = false): Buffer {
  const decoded = (isEnd ? text.replace(/=$/, '') : text).replace(
    /=(?:([\da-f]{2})|[ \t]{0,76}\r?\n)/gi,
    (_, hex?: string) => (hex ? String.fromCharCode(Number.parseInt(hex, 16)) : ''),
  )
  return Buffer.from(decoded, 'latin1')
}
