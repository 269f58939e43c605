import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'

export const repoRoot: string = fileURLToPath(new URL('../../..', import.meta.url))

/** Contents by path. Anything but text or bytes is written as JSON. */
export type Files = Readonly<Record<string, string | Uint8Array | object>>

export interface TempAppOptions {
  /** Folders under `packages/` to install, besides `contracts`, `container`, `events` and `core`. */
  readonly packages?: readonly string[]
  /** Other packages to link, from among the dependencies of `internal/repo-checks`. */
  readonly libraries?: readonly string[]
  /** Adds the skeleton's `tsconfig.json` and the compiler. */
  readonly typescript?: boolean
  /** Keeps the folder after the current test, for `beforeAll`. Call `remove()` in `afterAll`. */
  readonly keep?: boolean
}

export interface TempApp {
  readonly path: string
  write(files: Files): void
  read(file: string): string
  remove(): void
}

type Manifest = Partial<
  Record<'dependencies' | 'peerDependencies' | 'peerDependenciesMeta', Record<string, unknown>>
>

/** The path of a file in an app, with its folder made. */
function place(root: string, file: string): string {
  mkdirSync(dirname(join(root, file)), { recursive: true })
  return join(root, file)
}

/**
 * The optional peers that an app with these packages would lack. In this repository every package
 * has all of its own installed, so they would be discovered.
 */
function absentPeers(packages: readonly string[]): string[] {
  const [installed, optional] = [new Set(packages), new Set<string>()]
  for (const name of installed) {
    const file = join(repoRoot, name.replace('@tenonjs', 'packages'), 'package.json')
    const manifest = JSON.parse(readFileSync(file, 'utf8')) as Manifest
    for (const other of Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies })) {
      if (!other.startsWith('@tenonjs/')) continue
      if (manifest.peerDependenciesMeta?.[other]) optional.add(other)
      else installed.add(other)
    }
  }
  return [...optional].filter((name) => !installed.has(name))
}

/** A temporary folder with nothing in it yet. */
export function emptyApp({ keep }: Pick<TempAppOptions, 'keep'> = {}): TempApp {
  const path = realpathSync(mkdtempSync(join(tmpdir(), 'tenon-test-')))
  const app: TempApp = {
    path,
    write(files) {
      for (const [file, content] of Object.entries(files)) {
        const raw = typeof content === 'string' || content instanceof Uint8Array
        writeFileSync(place(path, file), raw ? content : JSON.stringify(content))
      }
    },
    read: (file) => readFileSync(join(path, file), 'utf8'),
    remove: () => rmSync(path, { recursive: true, force: true }),
  }
  if (!keep) onTestFinished(() => app.remove())
  return app
}

/** Writes an app into a temporary folder, with this repository's built packages installed. */
export function tempApp(files: Files = {}, options: TempAppOptions = {}): TempApp {
  const app = emptyApp(options)
  const link = (name: string, from: string): void =>
    symlinkSync(
      realpathSync(join(repoRoot, from)),
      place(app.path, `node_modules/${name}`),
      'junction',
    )

  const packages = [
    ...new Set(['contracts', 'container', 'events', 'core', ...(options.packages ?? [])]),
  ]
  for (const name of packages) link(`@tenonjs/${name}`, `packages/${name}`)
  for (const name of options.libraries ?? [])
    link(name, `internal/repo-checks/node_modules/${name}`)
  const dependencies = Object.fromEntries(packages.map((name) => [`@tenonjs/${name}`, '*']))
  const dontDiscover = absentPeers(Object.keys(dependencies))
  app.write({
    'package.json': {
      name: 'temp-app',
      type: 'module',
      dependencies,
      tenon: { dontDiscover },
    },
  })
  if (options.typescript) {
    for (const name of ['typescript', '@types/node']) link(name, `node_modules/${name}`)
    app.write({ 'tsconfig.json': readFileSync(join(repoRoot, 'apps/skeleton/tsconfig.json')) })
  }
  app.write(files)
  return app
}
