import { copyFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { componentNames } from './components.js'
import { ScaffoldError } from './scaffold-error.js'
import {
  alwaysIncluded,
  packageRoot,
  readManifest,
  tenonVersion,
  type Manifest,
} from './template.js'

/** Others pull these in, and with no registry to find them in the app must list them. */
export const INDIRECT: readonly string[] = ['pool', 'support']
const PACKAGES = [...new Set([...alwaysIncluded, ...componentNames, ...INDIRECT])].toSorted()

const packed = (name: string): string => `tenonjs-${name}-${tenonVersion}.tgz`

/** Without the version, so that an upgrade replaces files and changes no manifest. */
export const vendored = (name: string): string => `vendor/tenonjs-${name}.tgz`

// npm looks up even optional peers. Its `overrides` would stop that too, but it resolves a peer's
// file from the wrong folder and warns of corruption. A value that is no URL fails with no retry.
// Without the `://` in it, pnpm leaves the path of each tarball out of its lockfile.
const NPMRC = `# Tenon's packages are in vendor/. This is no URL, so that no registry is ever asked for one.
# Add a component by its file, such as ./${vendored('cache')}.
@tenonjs:registry=://none
`

const PNPM_SETTINGS = `# pnpm takes peers from the app's dependencies, but must be told where this one is.
overrides:
  '@tenonjs/support': file:${vendored('support')}
`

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
export function vendorTarballs(from: string, app: string): void {
  mkdirSync(join(app, 'vendor'))
  for (const name of PACKAGES) copyFileSync(join(from, packed(name)), join(app, vendored(name)))

  writeFileSync(join(app, '.npmrc'), NPMRC)
  writeFileSync(join(app, 'pnpm-workspace.yaml'), PNPM_SETTINGS)
}
