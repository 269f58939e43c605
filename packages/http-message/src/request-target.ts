const ORIGIN = /^https?:\/\/(?:[^/?#]*@)?([^/?#]*)/i

/** The path of a request's URL, still percent-encoded, with its dot segments as they were sent. */
export function pathnameOf(url: string): string {
  const start = url.startsWith('/') ? 0 : (ORIGIN.exec(url)?.[0].length ?? 0)
  // The router ignores a fragment, so a guard that reads the path must not see one either.
  const end = url.search(/[?#]/)
  return url.slice(start, end === -1 ? undefined : end) || '/'
}

export function queryStringOf(url: string): string {
  return /^[^?#]*\?([^#]*)/.exec(url)?.[1] ?? ''
}

export function hostOf(url: string): string | undefined {
  return ORIGIN.exec(url)?.[1]
}
