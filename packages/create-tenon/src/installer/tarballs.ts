import { existsSync, readFileSync } from 'node:fs'
import { join, relative, resolve, sep } from 'node:path'
import { ScaffoldError } from '../scaffold-error.js'
import { COMPONENTS, shortName, type Component, type Ranges } from './components.js'
import type { ProjectFiles } from './project-files.js'

const packed = (one: Component): string => `tenonjs-${shortName(one)}-${one.version}.tgz`

/** Without the version, so that an upgrade replaces files and changes no manifest. */
export const vendored = (one: Component): string => `vendor/tenonjs-${shortName(one)}.tgz`

// npm looks up even optional peers. Its `overrides` would stop that too, but it resolves a peer's
// file from the wrong folder and warns of corruption. A value that is no URL fails with no retry.
// Without the `://` in it, pnpm leaves the path of each tarball out of its lockfile.
const NPMRC = [
  "# Tenon's packages are in vendor/. This is no URL, so that no registry is ever asked for one.",
  '# Add one with `tenon add` or `create-tenon add`.',
  '@tenonjs:registry=://none',
]

const PNPM_SETTINGS = 'pnpm-workspace.yaml'

export function assertTarballs(folder: string, components: readonly Component[]): void {
  const missing = components.map(packed).filter((file) => !existsSync(join(folder, file)))
  if (missing.length === 0) return
  const all = `the tarballs of Tenon ${components[0]!.version}`
  throw new ScaffoldError(
    'TENON_TARBALLS_MISSING',
    `${resolve(folder)} lacks ${missing.length === COMPONENTS.length ? all : missing.join(', ')}`,
    'Run `pnpm pack:all` in the Tenon repository, and give the folder that it fills to --tarballs.',
  )
}

/** Copies the tarballs that vendor/ lacks from the folder `from`. */
export function vendorTarballs(
  files: ProjectFiles,
  components: readonly Component[],
  from: string | undefined,
): void {
  const missing = components.filter((one) => !files.has(vendored(one)))
  if (missing.length === 0) return
  if (from === undefined) {
    throw new ScaffoldError(
      'TENON_TARBALLS_MISSING',
      `the project lacks ${missing.map(vendored).join(', ')}`,
      "Run `create-tenon add` from the git URL or the tarballs that the project's Tenon came from.",
    )
  }
  assertTarballs(from, missing)
  for (const one of missing) files.write(vendored(one), readFileSync(join(from, packed(one))))
}

/** Keeps npm and pnpm from asking a registry for Tenon's packages, unless the scope has one. */
export function blockRegistry(files: ProjectFiles, root: string): void {
  const file = join(root, '.npmrc')
  if (!/^\s*@tenonjs:registry\s*=/m.test(files.read(file))) files.append(file, NPMRC)
}

/** pnpm takes peers from the project's dependencies, but must be told where the others are. */
export function overrideForPnpm(
  files: ProjectFiles,
  root: string,
  components: readonly Component[],
): void {
  const overrides: Ranges = {}
  for (const one of components) {
    if (!components.some(({ dependencies }) => dependencies.includes(one.name))) continue
    const path = relative(root, join(files.folder, vendored(one)))
    overrides[one.name] = `file:${path.replaceAll(sep, '/')}`
  }
  // pnpm reads overrides from only one of its two places.
  if (files.manifest(root).pnpm?.overrides) {
    return files.editManifest(({ pnpm }) => {
      for (const [name, spec] of Object.entries(overrides)) pnpm!.overrides![name] ??= spec
    }, root)
  }

  const file = join(root, PNPM_SETTINGS)
  const text = files.read(file)
  const lines = Object.entries(overrides)
    .filter(([name]) => !new RegExp(`${name}['"]\\s*:\\s*['"]?file:`).test(text))
    .map(([name, spec]) => `'${name}': ${/^[\w:./-]+$/.test(spec) ? spec : JSON.stringify(spec)}`)
  if (lines.length === 0) return
  if (!/^overrides:/m.test(text)) {
    const comment = '# pnpm takes peers from the dependencies, but must be told where these are.'
    return files.append(file, [comment, 'overrides:', ...lines.map((line) => `  ${line}`)])
  }
  files.edit(file, (yaml) => {
    const [heading, indent = '  '] =
      /^overrides: *(?:#.*)?$(?=(?:\s*#.*)*\s*?\n( +)\S|)/m.exec(yaml) ?? []
    if (heading) {
      const added = lines.map((line) => `\n${indent}${line}`).join('')
      return yaml.replace(/^overrides:.*/m, () => heading + added)
    }
    throw new ScaffoldError(
      'TENON_ADD_REFUSED',
      `cannot edit the overrides in ${file}, which are written on one line`,
      `Add these to them, and try again: ${lines.join(', ')}`,
    )
  })
}
