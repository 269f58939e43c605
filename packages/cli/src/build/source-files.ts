import { createHash } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import type { AppPaths } from '@tenonjs/contracts'
import { listFiles } from '@tenonjs/core/internal'

const NOT_SOURCE = new Set([
  'node_modules',
  'dist',
  'storage',
  'public',
  'views',
  'test',
  'coverage',
])
const CODE_FOLDERS = /^(app|config|database|routes)[\\/]/
const SETTINGS = /^(tsconfig.*|package)\.json$/

/** Whether a file loads from `dist/` as it is, although the compiler may pass it over. */
export const isCopied = (file: string): boolean =>
  CODE_FOLDERS.test(file) && /\.([cm]?js|json)$/.test(file)

/** The files that the running app is made from, as paths within it. */
export function sourceFiles({ base, compiled }: AppPaths): string[] {
  const code = compiled ? /\.[cm]?tsx?$/ : /\.[cm]?js$/
  return readdirSync(base, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.') && !NOT_SOURCE.has(name))
    .flatMap((entry) =>
      entry.isDirectory() ? listFiles(join(base, entry.name)) : [join(base, entry.name)],
    )
    .map((file) => relative(base, file))
    .filter((file) => code.test(file) || isCopied(file) || SETTINGS.test(file))
    .toSorted()
}

/** By content, because copying an app, as a deployment does, changes its files' times. */
export function fingerprint(base: string, files: readonly string[]): string {
  const hash = createHash('sha1')
  for (const file of files)
    hash
      .update(`${file}\0`)
      .update(readFileSync(join(base, file)))
      .update('\0')
  return hash.digest('hex')
}
