import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

/** The config that one package, file or call contributes. */
export interface ConfigLayer {
  readonly source: string
  /** `override` is `createApp({ config })` and `config.set()`. */
  readonly kind: 'component' | 'file' | 'override'
  /** The folder that its relative paths start from. */
  readonly root: string
  readonly values: Readonly<Record<string, unknown>>
}

/** Turns a path or a `file:` URL from a layer into an absolute path. */
export function resolveLocation(location: string | URL, root: string): string {
  const isUrl = location instanceof URL || location.startsWith('file:')
  return isUrl ? resolve(fileURLToPath(location)) : resolve(root, location)
}

/** `nest(['a', 'b'], 1)` is `{ a: { b: 1 } }`. Even `__proto__` becomes an ordinary key. */
export function nest(path: readonly string[], value: unknown): Record<string, unknown> {
  return path.reduceRight((inner, key) => ({ [key]: inner }), value) as Record<string, unknown>
}
