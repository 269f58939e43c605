import { copyFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { componentNames } from './components.js'
import { ScaffoldError } from './scaffold-error.js'
import {
  alwaysIncluded,
  packageRoot,
  readManifest,
  SCOPE,
  tenonVersion,
  type Manifest,
  type Ranges,
} from './template.js'

/** Packages that others pull in, which an app need not list. */
const INDIRECT = ['pool', 'support']
const PACKAGES = [...new Set([...alwaysIncluded, ...componentNames, ...INDIRECT])].toSorted()

const packed = (name: string): string => `tenonjs-${name}-${tenonVersion}.tgz`

/** Without the version, so that an upgrade replaces files and changes no manifest. */
export const vendored = (name: string): string => `vendor/tenonjs-${name}.tgz`

const specsOf = (names: readonly string[]): Ranges =>
  Object.fromEntries(names.map((name) => [SCOPE + name, `file:${vendored(name)}`]))

/** The folder of the tarball that npm installed this program from, if it did. */
export function ownTarballFolder(): string | undefined {
  const installer = join(packageRoot, '../..')
  if (!existsSync(join(installer, 'package.json'))) return undefined
  const { dependencies }: Partial<Manifest> = readManifest(installer)
  const tarball = /^file:(.+\.tgz)$/.exec(dependencies?.['create-tenon'] ?? '')?.[1]
  return tarball && dirname(resolve(installer, tarball))
}

export function assertTarballs(folder: string): void {
  const missing = PACKAGES.map(packed).filter((file) => !existsSync(join(folder, file)))
  if (missing.length === 0) return
  throw new ScaffoldError(
    'TENON_TARBALLS_MISSING',
    `${resolve(folder)} lacks ${missing.length === PACKAGES.length ? `the tarballs of Tenon ${tenonVersion}` : missing.join(', ')}`,
    'Run `pnpm pack:all` in the Tenon repository, and give the folder that it fills to --tarballs.',
  )
}

/** Gives the app every tarball, and keeps npm and pnpm from asking a registry for any of them. */
export function vendorTarballs(from: string, app: string, manifest: Manifest): void {
  mkdirSync(join(app, 'vendor'))
  for (const name of PACKAGES) copyFileSync(join(from, packed(name)), join(app, vendored(name)))

  // npm looks up even an optional peer, or a package that the app lists, unless it is overridden.
  const specs = (manifest.overrides = specsOf(PACKAGES))
  for (const ranges of [manifest.dependencies, manifest.devDependencies]) {
    for (const name of Object.keys(ranges)) ranges[name] = specs[name] ?? ranges[name]!
  }

  // pnpm would install an overridden peer even where it is optional, so it gets no more than it needs.
  const settings = [
    "# Keeps pnpm from asking a registry for Tenon's packages, which are in vendor/.",
    'autoInstallPeers: false',
    'overrides:',
    ...Object.entries(specsOf(INDIRECT)).map(([name, spec]) => `  '${name}': ${spec}`),
  ]
  writeFileSync(join(app, 'pnpm-workspace.yaml'), `${settings.join('\n')}\n`)
}
