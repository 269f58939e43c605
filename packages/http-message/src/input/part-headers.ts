import { unescape } from 'node:querystring'
import { charsetOf, decodeBody } from './charset.js'
import { malformed } from '../http-error.js'

export interface PartHeaders {
  readonly name: string
  /** Absent for a text field. */
  readonly filename: string | undefined
  readonly mediaType: string | undefined
  readonly charset: string | undefined
}

const MAX_HEADER_BYTES = 8192
const PARAMETER = /;\s*([\w*-]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^;\s]*))/g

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
  const parameters = parametersOf(decodeBody(Buffer.from(disposition, 'latin1')))
  const name = parameters.get('name')
  if (name === undefined) throw malformed('A part of the multipart body has no name')
  const [, encoded] = /^utf-8'[^']*'(.*)$/i.exec(parameters.get('filename*') ?? '') ?? []
  const filename = encoded === undefined ? parameters.get('filename') : unescape(encoded)
  return {
    name: undoBrowserEscapes(name),
    filename: filename && withoutFolders(undoBrowserEscapes(filename)),
    mediaType: type.split(';')[0]!.trim().toLowerCase() || undefined,
    charset: charsetOf(type),
  }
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
