import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { chooseComponents, type Component } from './components.js'
import { choosePackageManager, translateCommands, type PackageManager } from './package-manager.js'
import { ScaffoldError } from './scaffold-error.js'
import { assertTarballs, INDIRECT, vendored, vendorTarballs } from './tarballs.js'
import {
  readManifest,
  SCOPE,
  templateFolder,
  tenonVersion,
  type Manifest,
  type Ranges,
} from './template.js'

export interface ScaffoldOptions {
  /** Components to add: `cache`, `redis`, `database` or `pool`. */
  readonly components?: readonly string[] | undefined
  /** Whose commands the app's Dockerfile and README use. By default, the one that is running. */
  readonly packageManager?: PackageManager | undefined
  /** A folder of Tenon's tarballs, which the app then carries and uses instead of a registry. */
  readonly tarballs?: string | undefined
}

/** Writes a new app into a folder that is new or empty. It installs nothing. */
export function scaffold(folder: string, options: ScaffoldOptions = {}): void {
  const app = resolve(folder)
  const components = chooseComponents(options.components ?? [])
  const manager = choosePackageManager(options.packageManager)
  const { tarballs } = options
  if (tarballs !== undefined) assertTarballs(tarballs)

  const edit = (file: string, change: (text: string) => string): void =>
    writeFileSync(join(app, file), change(readFileSync(join(app, file), 'utf8')))

  fillFolder(app, () => {
    cpSync(templateFolder, app, { recursive: true })
    renameSync(join(app, '_gitignore'), join(app, '.gitignore'))
    const settings = components.flatMap(({ env }) => (env ? `\n${env.join('\n')}\n` : []))
    edit('.env.example', (text) => text + settings.join(''))

    const manifest = appManifest(packageName(app), components, tarballs !== undefined)
    if (tarballs !== undefined) {
      vendorTarballs(tarballs, app)
      edit('Dockerfile', (text) =>
        text.replace(/^COPY package.*\n/m, '$&COPY .npmrc ./\nCOPY vendor vendor\n'),
      )
      edit('README.md', (text) =>
        text.replaceAll(
          /(?<=install )@tenonjs\/([\w-]+)/g,
          (_, name: string) => `./${vendored(name)}`,
        ),
      )
    }
    edit('package.json', () => `${JSON.stringify(manifest, null, 2)}\n`)
    for (const file of ['Dockerfile', 'README.md', 'views/home.eta']) {
      edit(file, (text) => translateCommands(manager, text))
    }
  })
}

/** The template's package.json, with the components, and with Tenon's packages at this release. */
function appManifest(
  name: string,
  components: readonly Component[],
  fromTarballs: boolean,
): Manifest {
  const manifest = { ...readManifest(templateFolder), name }
  const added = [
    ...components.map((component) => component.name),
    ...(fromTarballs ? INDIRECT : []),
  ]
  for (const one of added) manifest.dependencies[SCOPE + one] = ''
  for (const { libraries } of components) Object.assign(manifest.dependencies, libraries)

  const release = (one: string): string =>
    fromTarballs ? `file:${vendored(one.slice(SCOPE.length))}` : `^${tenonVersion}`
  const released = (ranges: Ranges): Ranges =>
    Object.fromEntries(
      Object.keys(ranges)
        .toSorted()
        .map((one) => [one, one.startsWith(SCOPE) ? release(one) : ranges[one]!]),
    )
  return {
    ...manifest,
    dependencies: released(manifest.dependencies),
    devDependencies: released(manifest.devDependencies),
  }
}

const MAX_NAME_LENGTH = 214

/** A fresh repository counts as empty, and so does a folder that Finder has shown. */
const contents = (folder: string): string[] =>
  readdirSync(folder).filter((name) => name !== '.git' && name !== '.DS_Store')

export function assertEmpty(folder: string): void {
  if (!existsSync(folder)) return
  const isFolder = statSync(folder).isDirectory()
  if (isFolder && contents(folder).length === 0) return
  throw new ScaffoldError(
    'TENON_FOLDER_NOT_EMPTY',
    `${resolve(folder)} ${isFolder ? 'is not empty' : 'is a file'}`,
    'Name a folder that is new or empty. Nothing was changed.',
  )
}

/** Lets `write` fill an empty folder, and leaves no half of an app if it fails. */
function fillFolder(folder: string, write: () => void): void {
  assertEmpty(folder)
  let created: string | undefined
  try {
    created = mkdirSync(folder, { recursive: true })
    write()
  } catch (cause) {
    const written = existsSync(folder) ? contents(folder).map((name) => join(folder, name)) : []
    for (const path of created ? [created] : written) rmSync(path, { recursive: true, force: true })
    throw new ScaffoldError(
      'TENON_SCAFFOLD_FAILED',
      `cannot write the app to ${folder}: ${(cause as Error).message}`,
      'Name a folder that you may write to.',
      cause,
    )
  }
}

/** The folder's name, as far as npm allows it in a package's. */
function packageName(folder: string): string {
  const words = basename(folder)
    .normalize('NFKD')
    .replaceAll(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z\d]+/g)
  return words?.join('-').slice(0, MAX_NAME_LENGTH) ?? 'tenon-app'
}
