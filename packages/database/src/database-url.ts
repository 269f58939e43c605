import { fileURLToPath } from 'node:url'

export type Dialect = 'postgres' | 'mysql' | 'sqlite'

export type DatabaseUrl =
  | { readonly dialect: 'sqlite'; readonly path: string }
  | { readonly dialect: 'postgres' | 'mysql'; readonly url: URL }

export const URL_FORMS =
  'a URL such as postgres://user:password@host/name, mysql://… or sqlite:storage/app.sqlite, ' +
  'with any of @ / ? # % in a password percent-encoded'

const DIALECTS = new Map<string, Dialect>([
  ['postgres', 'postgres'],
  ['postgresql', 'postgres'],
  ['mysql', 'mysql'],
  ['mariadb', 'mysql'],
  ['sqlite', 'sqlite'],
  ['file', 'sqlite'],
])

/** Reads a database URL. It never throws, because a parser's error would quote the password. */
export function parseUrl(text: string): DatabaseUrl | undefined {
  const [, scheme = '', rest = ''] = /^([a-z]+):(.+)$/i.exec(text.trim()) ?? []
  const dialect = DIALECTS.get(scheme.toLowerCase())
  try {
    if (dialect === 'sqlite') {
      const path = /^file:\/\//i.test(text) ? fileURLToPath(text) : rest.replace(/^\/\//, '')
      return path && !rest.includes('?') ? { dialect, path } : undefined
    }
    // An @ after the host means an unescaped password, whose pieces would pass for host and name.
    if (!dialect || !/^\/\/[^/?#]*([/?][^@#]*)?$/.test(rest)) return undefined
    // A URL for a Unix socket has a user and no host, which `URL` refuses.
    const url = new URL(`${dialect}:${rest.replace(/@(?=[/?]|$)/, '@localhost')}`)
    decodeURIComponent(url.username + url.password + url.pathname)
    return { dialect, url }
  } catch {
    return undefined
  }
}
