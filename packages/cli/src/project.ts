import { existsSync, realpathSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { TenonError, type AppPaths } from '@tenonjs/contracts'
import {
  loadApp,
  readApp,
  readDotEnv,
  resolvePaths,
  type Kernel,
  type ReadApp,
} from '@tenonjs/core/internal'
import { buildIfStale } from './build/build-app.js'

/** The app that a command works on. */
export class Project {
  readonly #start: string
  /** Paths by which the app's folder may have been named, with their symbolic links kept. */
  readonly #namedBy: readonly string[]
  readonly #exported: string[] = []
  #paths: AppPaths | undefined
  /** Variables to set if neither the environment nor `.env` does. */
  defaultEnv: Readonly<Record<string, string>> = {}

  constructor(start: string) {
    this.#start = resolve(start)
    // The working directory is always a real path, but a shell keeps the one it was given in PWD.
    this.#namedBy = [this.#start, resolve(process.env.PWD ?? '', start), process.argv[1] ?? '']
  }

  /** The nearest folder with a package.json, which becomes the working directory. */
  get paths(): AppPaths {
    if (this.#paths) return this.#paths
    let folder = resolvePaths(this.#start).base
    while (!existsSync(join(folder, 'package.json'))) {
      if (dirname(folder) === folder) {
        const summary = `no package.json in ${this.#start} or above it`
        throw new TenonError('TENON_APP_NOT_FOUND', summary, {
          hint: "Run tenon in an app's folder, or name one with --cwd.",
        })
      }
      folder = dirname(folder)
    }
    process.chdir(folder)
    return (this.#paths = resolvePaths(folder))
  }

  /** The app's folder by way of a symbolic link, such as `current`, if it was reached through one. */
  get linkedPath(): string {
    const { base } = this.paths
    for (const path of this.#namedBy) {
      for (let folder = path; folder !== dirname(folder); folder = dirname(folder)) {
        if (folder !== base && existsSync(folder) && realpathSync(folder) === base) return folder
      }
    }
    return base
  }

  async read(): Promise<ReadApp> {
    await buildIfStale(this.paths)
    this.#exportDotEnv()
    return readApp({ basePath: this.paths.base }, { ownsProcess: true })
  }

  async config(): Promise<ReadApp['config']> {
    return (await this.read()).config
  }

  /** Loads the app without booting it. Its log leaves standard output to the command. */
  async load(): Promise<Kernel> {
    const toStdout = (await this.config()).get('logger.destination') === 'stdout'
    return this.loadBuilt(toStdout ? { logger: { destination: 'stderr' } } : {})
  }

  loadBuilt(config: Record<string, unknown> = {}): Promise<Kernel> {
    this.#exportDotEnv()
    return loadApp({ basePath: this.paths.base, config }, { ownsProcess: true })
  }

  /** Removes `.env`'s variables again, so that each worker reads the file's current values. */
  unsetDotEnv(): void {
    for (const name of this.#exported.splice(0)) delete process.env[name]
  }

  /** This process runs one app, so libraries that read `process.env` may see its `.env` too. */
  #exportDotEnv(): void {
    const variables = [...readDotEnv(this.paths.base), ...Object.entries(this.defaultEnv)]
    for (const [name, value] of variables) {
      if (name in process.env) continue
      process.env[name] = value
      this.#exported.push(name)
    }
  }
}
