import type { Config } from './config.js'
import type { ServerAddress } from './server.js'
import type { ServiceContainer } from './service-container.js'
import { markAbstract } from './source-facts.js'
import type { Class } from './token.js'

export interface AppPaths {
  /** The folder with the app's `package.json`, `views/`, `public/` and `storage/`. */
  readonly base: string
  /** The folder that code loads from: `dist/` for TypeScript, `base` for plain JavaScript. */
  readonly code: string
  /** Whether the app is written in TypeScript. */
  readonly compiled: boolean
}

/** A class exported by a file under `annotations.scan.paths`. */
export interface ScannedClass {
  readonly target: Class<object>
  /** The source file's path from the app's folder, with `/`: `app/controllers/admin/user.ts`. */
  readonly file: string
}

/** A service provider as listings show it. */
export interface ProviderInfo {
  readonly name: string
  readonly state: 'deferred' | 'registered' | 'booted'
  readonly provides: readonly string[]
  readonly when: readonly string[]
}

export type ServiceProviderClass = new (app: Application) => object

/** A running application, and its token. */
export abstract class Application {
  abstract readonly container: ServiceContainer
  abstract readonly config: Config
  abstract readonly paths: AppPaths
  abstract readonly classes: readonly ScannedClass[]
  /** Registers a service provider once, unless forced. After boot, it boots at once too. */
  abstract register(provider: ServiceProviderClass, options?: { force?: boolean }): Promise<void>
  abstract isRegistered(provider: ServiceProviderClass | string): boolean
  abstract providers(): ProviderInfo[]
  /**
   * Imports one of the app's own modules, such as `'config/routes'`, from where its code loads.
   * @returns `undefined` if there is no such file.
   */
  abstract import(path: string): Promise<Readonly<Record<string, unknown>> | undefined>
  /** Starts the servers. */
  abstract start(): Promise<readonly ServerAddress[]>
  /** Finishes requests in flight, then disposes services. Safe to call twice. */
  abstract close(): Promise<void>
}

markAbstract(Application)

/** Likely mistakes that do not stop the boot. `tenon check` and `tenon dev` print them. */
export class BootWarnings {
  readonly #messages = new Set<string>()

  /** Say what is wrong, where, and what to do. The same message counts once. */
  add(message: string): void {
    this.#messages.add(message)
  }

  all(): string[] {
    return [...this.#messages]
  }
}
