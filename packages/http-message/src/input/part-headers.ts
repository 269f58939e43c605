import { describeValue } from '@tenonjs/support'
import { malformed } from '../http-error.js'
import { charsetOf, decoderFor, percentDecode, type Explain } from './charset.js'
import { decodeQuotedPrintable } from './transfer-encoding.js'

export interface PartHeaders {
  /** With one character for each byte, since the form's charset may come in a later part. */
  readonly disposition: string
  readonly rawName: string
  readonly isFile: boolean
  readonly mediaType: string | undefined
  readonly charset: string | undefined
  readonly transferEncoding: string
}

const MAX_HEADER_BYTES = 8192
const PARAMETER = /;\s*([\w*-]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^; \t]*))/g
const EXTENDED_VALUE = /^([\w-]+)'[^']*'(.*)$/
const ENCODED_WORD = /=\?([\w-]+)\?([bq])\?([^?]*)\?=(?:\s+(?==\?))?/gi

/** The `; name=value` pairs of a header. */
export function parametersOf(header: string): Map<string, string> {
  const found = new Map<string, string>()
  for (const [, name, quoted, bare] of header.matchAll(PARAMETER)) {
    found.set(name!.toLowerCase(), quoted?.replace(/\\(["\\])/g, '$1') ?? bare!)
  }
  return found
}

/** @param headers With one character for each byte. */
export function readPartHeaders(headers: Record<string, string[] | undefined>): PartHeaders {
  const [disposition = ''] = headers['content-disposition'] ?? []
  const [type = ''] = headers['content-type'] ?? []
  if (disposition.length + type.length > MAX_HEADER_BYTES) {
    throw malformed(`The headers of a part are larger than ${MAX_HEADER_BYTES} bytes`)
  }
  const parameters = parametersOf(disposition)
  const rawName = parameters.get('name')
  if (rawName === undefined) throw malformed('A part of the multipart body has no name')
  return {
    disposition,
    rawName,
    isFile: parameters.has('filename') || EXTENDED_VALUE.test(parameters.get('filename*') ?? ''),
    mediaType: type.split(';')[0]!.trim().toLowerCase() || undefined,
    charset: charsetOf(type),
    transferEncoding: headers['content-transfer-encoding']?.[0] ?? '',
  }
}

/** A part's field name, and its file name without folders. */
export function decodeNames(
  { disposition, rawName }: PartHeaders,
  formCharset: string | undefined,
): { name: string; filename: string } {
  const explain: Explain = (charset) =>
    `The name or file name of the part ${describeValue(rawName)} is not valid ${charset}. ` +
    'Send it as UTF-8, or name its charset in a _charset_ field'
  const decode = (bytes: Buffer, charset?: string): string => decoderFor(charset)(bytes, explain)
  // RFC 5987: `filename*=UTF-8''caf%C3%A9`. The plain name beside it is a fallback, and is not read.
  const [, charset, escaped] =
    EXTENDED_VALUE.exec(parametersOf(disposition).get('filename*') ?? '') ?? []
  const header =
    escaped === undefined
      ? disposition
      : disposition.replace(PARAMETER, (pair, key: string) => (/^name$/i.test(key) ? pair : ''))
  const parameters = parametersOf(decode(Buffer.from(header, 'latin1'), formCharset))
  const filename =
    escaped === undefined
      ? decodeWords(parameters.get('filename') ?? '', decode)
      : decode(percentDecode(escaped), charset)
  return {
    name: undoBrowserEscapes(parameters.get('name') ?? ''),
    filename: withoutFolders(undoBrowserEscapes(filename)),
  }
}

/** RFC 2047, which .NET and mail libraries use for file names: `=?utf-8?B?Y2Fmw6k=?=`. */
function decodeWords(text: string, decode: (bytes: Buffer, charset: string) => string): string {
  return text.replace(ENCODED_WORD, (_, charset: string, kind: string, word: string) => {
    if (kind.toLowerCase() === 'b') return decode(Buffer.from(word, 'base64'), charset)
    return decode(decodeQuotedPrintable(word.replaceAll('_', ' ')), charset)
  })
}

const undoBrowserEscapes = (text: string): string =>
  text.replace(/%22|%0D|%0A/g, decodeURIComponent)

function withoutFolders(filename: string): string {
  const name = filename
    .split(/[\\/]/)
    .at(-1)!
    .replace(/\p{Cc}/gu, '')
  return name === '.' || name === '..' ? '' : name
}
