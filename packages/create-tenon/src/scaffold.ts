import { cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { assertKnown, COMPONENTS } from './installer/components.js'
import { editProject, sortedByName, type Edited } from './installer/edit-project.js'
import {
  choosePackageManager,
  translateCommands,
  type PackageManager,
} from './installer/package-manager.js'
import { ProjectFiles } from './installer/project-files.js'
import {
  assertTarballs,
  blockRegistry,
  overrideForPnpm,
  vendored,
  vendorTarballs,
} from './installer/tarballs.js'
import { ScaffoldError } from './scaffold-error.js'
import { includedComponents, templateFolder } from './template.js'

export interface ScaffoldOptions {
  /** Components to add, such as `cache`, `redis` or `database`. */
  readonly components?: readonly string[] | undefined
  /** Whose commands the app's Dockerfile and README use. By default, the one that is running. */
  readonly packageManager?: PackageManager | undefined
  /** A folder of Tenon's tarballs, which the app then carries and uses instead of a registry. */
  readonly tarballs?: string | undefined
}

/** Writes a new app into a folder that is new or empty. It installs nothing. */
export function scaffold(folder: string, options: ScaffoldOptions = {}): void {
  writeApp(folder, options)
}

export function writeApp(folder: string, options: ScaffoldOptions): Edited {
  const { components = [], tarballs } = options
  assertKnown(components)
  const manager = choosePackageManager(options.packageManager)
  if (tarballs !== undefined) assertTarballs(tarballs, COMPONENTS)

  const files = new ProjectFiles(folder)
  const app = files.folder
  return fillFolder(app, () => {
    cpSync(templateFolder, app, { recursive: true })
    renameSync(join(app, '_gitignore'), join(app, '.gitignore'))
    writeManifest(files, tarballs !== undefined)
    if (tarballs !== undefined) {
      // Every package, so that `tenon add` needs no other source.
      vendorTarballs(files, COMPONENTS, tarballs)
      blockRegistry(files, app)
      overrideForPnpm(files, app, COMPONENTS)
      files.edit('Dockerfile', (text) =>
        text.replace(/^COPY package.*\n/m, '$&COPY .npmrc ./\nCOPY vendor vendor\n'),
      )
    }
    for (const file of ['Dockerfile', 'README.md', 'views/home.eta']) {
      files.edit(file, (text) => translateCommands(manager, text))
    }
    return editProject(files, components, { manager, newApp: true })
  })
}

/** Names the app, and points the template's workspace dependencies at this release. */
function writeManifest(files: ProjectFiles, fromTarballs: boolean): void {
  files.editManifest((manifest) => {
    manifest.name = packageName(files.folder)
    const { dependencies = {}, devDependencies = {} } = manifest
    for (const one of COMPONENTS) {
      const spec = fromTarballs ? `file:${vendored(one)}` : `^${one.version}`
      // With pool listed, `npm install ./vendor/tenonjs-redis.tgz` works without `tenon add`.
      const indirect = includedComponents.includes(one) || one.name === '@tenonjs/pool'
      if (one.name in devDependencies) devDependencies[one.name] = spec
      else if (one.name in dependencies || (fromTarballs && indirect)) dependencies[one.name] = spec
    }
    manifest.dependencies = sortedByName(dependencies)
  })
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
function fillFolder<T>(folder: string, write: () => T): T {
  assertEmpty(folder)
  let created: string | undefined
  try {
    created = mkdirSync(folder, { recursive: true })
    return write()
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
