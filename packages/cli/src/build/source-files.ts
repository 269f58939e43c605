import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join, normalize, relative, sep } from 'node:path'
import { TenonError, type AppPaths } from '@tenonjs/contracts'
import { findPackage, listFiles, readManifest } from '@tenonjs/core/internal'
import { describeValue } from '@tenonjs/support'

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
const PACKAGE_CODE = /\.([cm]?[jt]s|json)$/
const OUTSIDE_APP = /^!?(\/|[a-z]:)|(^!?|\/)\.\.(\/|$)/i

/** The fields of a package.json that the build reads. */
export interface PackageJson {
  readonly dependencies?: object
  readonly optionalDependencies?: object
  readonly devDependencies?: object
  readonly imports?: Readonly<Record<string, unknown>>
  readonly exports?: unknown
  readonly main?: unknown
  readonly types?: unknown
  readonly tenon?: {
    readonly assets?: unknown
    readonly build?: unknown
    readonly config?: unknown
  }
}

export const readPackageJson = readManifest as (folder: string) => PackageJson

export function dependencyNames(manifest: PackageJson): string[] {
  const { dependencies, optionalDependencies, devDependencies } = manifest
  return Object.keys({ ...dependencies, ...optionalDependencies, ...devDependencies })
}

export const isInstalledCopy = (path: string): boolean =>
  path.split(/[\\/]/).includes('node_modules')

/** Whether a file is copied to `dist/` if the compiler does not emit it. */
export const isCopied = (file: string): boolean =>
  CODE_FOLDERS.test(file) && /\.([cm]?js|json)$/.test(file)

/** The app's code and its settings for the build, as paths within it. */
export function sourceFiles({ base, compiled }: AppPaths): string[] {
  const code = compiled ? /\.[cm]?tsx?$/ : /\.[cm]?js$/
  return filesUnder(base)
    .map((file) => relative(base, file))
    .filter((file) => code.test(file) || isCopied(file) || SETTINGS.test(file))
    .toSorted()
}

function filesUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.') && !NOT_SOURCE.has(name))
    .flatMap((entry) =>
      entry.isDirectory() ? listFiles(join(folder, entry.name)) : [join(folder, entry.name)],
    )
}

/** The globs under `tenon.assets` in the app's package.json. */
export function assetPatterns(base: string): string[] {
  const { assets = [] } = readPackageJson(base).tenon ?? {}
  const isValid = (glob: unknown): boolean =>
    typeof glob === 'string' && glob !== '' && !OUTSIDE_APP.test(glob)
  if (Array.isArray(assets) && assets.every(isValid)) return assets as string[]
  const wrong: unknown = Array.isArray(assets) ? assets.find((glob) => !isValid(glob)) : assets
  throw new TenonError('TENON_INVALID_MANIFEST', 'tenon.assets in package.json is not valid', {
    details: [
      `It must be a list of globs within the app's folder, but has ${describeValue(wrong)}.`,
    ],
    hint: 'For example: "tenon": { "assets": ["app/**/*.sql"] }',
  })
}

/** The files that are copied to `dist/` as assets, as paths within the app. */
export function assetFiles(base: string, patterns = assetPatterns(base)): string[] {
  if (patterns.length === 0) return []
  const { globSync } = createRequire(import.meta.url)('tinyglobby') as typeof import('tinyglobby')
  return globSync(patterns, { cwd: base, ignore: ['**/node_modules', 'dist', 'storage'] })
    .map((file) => normalize(file))
    .toSorted()
}

/** The code of the dependencies that are linked to a workspace, and of those that they link. */
export function linkedFiles({ base }: AppPaths): string[] {
  const folders = new Set([base])
  const files: string[] = []
  // A Set's iterator also visits what is added on the way.
  for (const folder of folders) {
    const manifest = readPackageJson(folder)
    if (folder !== base) files.push(join(folder, 'package.json'), ...packageCode(folder, manifest))
    const dependencies = { ...manifest.dependencies, ...manifest.optionalDependencies }
    for (const name of Object.keys(dependencies)) {
      const found = findPackage(name, folder)
      if (found && !isInstalledCopy(found)) folders.add(found)
    }
  }
  // An example app may lie within the package that it links, and must not watch its own output.
  const isOwn = (file: string): boolean =>
    ['dist', 'storage'].some((name) => file.startsWith(join(base, name) + sep))
  return files.filter((file) => PACKAGE_CODE.test(file) && !isOwn(file))
}

/** The files in the top folders of a package's entry points: `dist/`, say, and not `src/`. */
function packageCode(folder: string, { exports, main, types, tenon }: PackageJson): string[] {
  const targets = (value: unknown): string[] =>
    typeof value === 'string' ? [value] : Object.values(value ?? {}).flatMap(targets)
  const tops = targets([exports ?? main ?? 'index.js', types, tenon?.config, tenon?.build])
    .map((target) => normalize(target).split(sep))
    .filter((parts) => parts[0] !== 'package.json')
    .map((parts) => (parts.length > 1 ? parts[0]! : ''))
  return [...new Set(tops)].flatMap((top) =>
    top ? listFiles(join(folder, top)) : filesUnder(folder),
  )
}

/** By content, because copying an app, as a deployment does, changes its files' times. */
export function fingerprint(base: string, files: readonly string[]): string {
  const hash = createHash('sha1')
  for (const file of files) {
    const path = join(base, file)
    hash.update(`${file}\0`).update(existsSync(path) ? readFileSync(path) : '(missing)')
    hash.update('\0')
  }
  return hash.digest('hex')
}
