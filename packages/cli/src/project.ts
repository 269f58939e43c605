import { existsSync } from 'node:fs'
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
  readonly #exported: string[] = []
  #paths: AppPaths | undefined
  /** Variables to set if neither the environment nor `.env` does. */
  defaultEnv: Readonly<Record<string, string>> = {}

  constructor(start: string) {
    this.#start = resolve(start)
  }

  /** The nearest folder with a package.json, which becomes the working directory. */
  get paths(): AppPaths {
    if (this.#paths) return this.#paths
    let folder = resolvePaths(this.#start).base
    while (!existsSync(join(folder, 'package.json'))) {
      if (dirname(folder) === folder) {
        throw new TenonError(
          'TENON_APP_NOT_FOUND',
          `no package.json in ${this.#start} or above it`,
          {
            hint: "Run tenon in an app's folder, or name one with --cwd.",
          },
        )
      }
      folder = dirname(folder)
    }
    process.chdir(folder)
    return (this.#paths = resolvePaths(folder))
  }

  async read(): Promise<ReadApp> {
    await buildIfStale(this.paths)
    this.#exportDotEnv()
    return readApp({ basePath: this.paths.base })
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
    return loadApp({ basePath: this.paths.base, config })
  }

  /** Removes `.env`'s variables again, so that each worker reads the file's current values. */
  unsetDotEnv(): void {
    for (const name of this.#exported.splice(0)) delete process.env[name]
  }

  /** This process runs one app, so libraries that read `process.env` may see its `.env` too. */
  #exportDotEnv(): void {
    for (const [name, value] of [
      ...readDotEnv(this.paths.base),
      ...Object.entries(this.defaultEnv),
    ]) {
      if (name in process.env) continue
      process.env[name] = value
      this.#exported.push(name)
    }
  }
}
