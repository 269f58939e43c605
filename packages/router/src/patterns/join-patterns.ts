/** Puts a group's prefix before a pattern, with one `/` between them. */
export function joinPatterns(prefix: string, pattern: string): string {
  if (pattern === '' || pattern === '/') return prefix || '/'
  const base = prefix.endsWith('/') ? prefix.slice(0, -1) : prefix
  if (pattern.startsWith('[/')) return base + pattern
  if (base !== '') {
    if (pattern.startsWith('[.')) return base + pattern
    // The group's own path is the short form, just as '/' is the group's own path.
    const optional = /^\/?\[\/?/.exec(pattern)
    if (optional) return `${base}[/${pattern.slice(optional[0].length)}`
  }
  return pattern.startsWith('/') ? base + pattern : `${base}/${pattern}`
}
