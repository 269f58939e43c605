const CONTROLLERS_FOLDER = /(?:^|\/)controllers\//i

function snakeCase(name: string): string {
  return name
    .replaceAll(/([\p{Ll}\d])(\p{Lu})/gu, '$1_$2')
    .replaceAll(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1_$2')
    .toLowerCase()
}

/** The folders between `controllers/` and the file: `['admin']` for `app/controllers/admin/a.ts`. */
export function namespaceOf(file: string): string[] {
  const match = CONTROLLERS_FOLDER.exec(file)
  if (!match) return []
  return file
    .slice(match.index + match[0].length)
    .split('/')
    .slice(0, -1)
}

/** The prefix of a controller that states none: `/demo/my_data` for `demo/MyDataController`. */
export function defaultPrefix(className: string, file: string): string {
  const parts = [...namespaceOf(file), className.replace(/Controller$/, '')]
  return `/${parts.filter(Boolean).map(snakeCase).join('/')}`
}

/** A mapping's whole path. One that starts with `/` ignores the prefix. */
export function mappedPath(prefix: string, path: string): string {
  if (path.startsWith('/')) return path
  const base = `/${prefix.replace(/^\//, '')}`
  if (path === '') return base
  const stem = base.replace(/\/$/, '')
  if (!path.startsWith('[/')) return `${stem}/${path}`
  return stem === '' ? `/[${path.slice(2)}` : stem + path
}
