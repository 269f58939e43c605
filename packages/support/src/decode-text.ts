import { TenonError } from '@tenonjs/contracts'

/**
 * Decodes a text file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark.
 * A legacy code page is refused, since nothing in the file says which one it is.
 * @param name The file's name, for the error.
 */
export function decodeText(bytes: Uint8Array, name: string): string {
  const encoding = encodingOf(bytes)
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch (cause) {
    const text = new TextDecoder(encoding).decode(bytes)
    const line = text.slice(0, text.indexOf('\uFFFD')).split('\n').length
    const likely = encoding === 'utf-8' ? ' It may be in Windows-1252 or another code page.' : ''
    throw new TenonError('TENON_INVALID_ENCODING', `cannot read ${name}`, {
      details: [`Line ${line} is not valid ${encoding.toUpperCase()}.${likely}`],
      hint: 'Save the file as UTF-8.',
      cause,
    })
  }
}

/** Without a byte-order mark, UTF-16 shows by the zero byte in a first character that is ASCII. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le'
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be'
  return 'utf-8'
}
