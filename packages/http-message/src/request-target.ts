const ORIGIN = /^https?:\/\/(?:[^/?#]*@)?([^/?#]*)/i

/** The path of a request's URL, still percent-encoded, with its dot segments as they were sent. */
export function pathnameOf(url: string): string {
  const start = url.startsWith('/') ? 0 : (ORIGIN.exec(url)?.[0].length ?? 0)
  const end = url.indexOf('?')
  return url.slice(start, end === -1 ? undefined : end) || '/'
}

export function queryStringOf(url: string): string {
  const start = url.indexOf('?')
  return start === -1 ? '' : url.slice(start + 1)
}

export function hostOf(url: string): string | undefined {
  return ORIGIN.exec(url)?.[1]
}
