/**
 * Stands for `%2F` in a decoded path, so that it separates no segments. It is half of a surrogate
 * pair, which decoding never produces.
 */
export const ENCODED_SLASH = '\udc2f'

const ENCODED_SLASHES = /\u{dc2f}/gu
/** `:` and `@`, which read better as they are. */
const ALLOWED_IN_PATH = /%3A|%40/g

/** @returns `undefined` if an escape is malformed, is not UTF-8 or is a NUL. */
export function decodePath(path: string): string | undefined {
  // Databases and file systems refuse a NUL, so as a parameter it would end in a 500.
  if (path.includes('%00')) return undefined
  try {
    return path.split(/%2f/i).map(decodeURIComponent).join(ENCODED_SLASH)
  } catch {
    return undefined
  }
}

/** Turns each `ENCODED_SLASH` in a parameter's value into a slash. */
export function restoreSlashes(text: string): string {
  return text.includes(ENCODED_SLASH) ? text.replace(ENCODED_SLASHES, '/') : text
}

/** The reverse of `decodePath`. */
export function encodePath(path: string): string {
  return path
    .split('/')
    .map((segment) => encodeURIComponent(restoreSlashes(segment)))
    .join('/')
    .replace(ALLOWED_IN_PATH, decodeURIComponent)
}

export function trimTrailingSlash(path: string): string {
  return path.length > 1 && path.endsWith('/') ? path.slice(0, -1) : path
}
