import { existsSync, realpathSync, statSync } from 'node:fs'
import { join, relative, resolve, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { TenonError, type AppPaths } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'

/** Finds out where an app's code loads from. */
export function resolvePaths(basePath: string | URL): AppPaths {
  const given = String(basePath).startsWith('file:') ? fileURLToPath(basePath) : basePath
  if (typeof given !== 'string' || !statSync(given, { throwIfNoEntry: false })?.isDirectory()) {
    const what = typeof given === 'string' ? resolve(given) : describeValue(given)
    throw new TenonError('TENON_APP_NOT_FOUND', `the app's folder does not exist: ${what}`, {
      hint: "Give the folder that holds the app's package.json.",
    })
  }
  const base = realpathSync(given)
  const has = (path: string): boolean => existsSync(join(base, path))
  // A deployment may ship the output without the sources or their tsconfig.json.
  const outputOnly =
    ['app', 'config'].some((name) => has(`dist/${name}`)) && !has('app') && !has('config')
  const compiled = has('tsconfig.json') || outputOnly
  return { base, code: compiled ? join(base, 'dist') : base, compiled }
}

/** The path of a loaded file's source, from the app's folder: `app/user.ts` for `dist/app/user.js`. */
export function sourceName(paths: AppPaths, file: string): string {
  const inCode = file.startsWith(paths.code + sep)
  const name = relative(inCode ? paths.code : paths.base, file).replaceAll(sep, '/')
  const written = !inCode || !paths.compiled || existsSync(join(paths.base, name))
  return written ? name : name.replace(/\.([cm]?)js$/, '.$1ts')
}
