import { ServiceProvider, type TenonError } from '@tenonjs/contracts'
import { env } from '@tenonjs/support'
import { driverProblems } from './drivers/driver.js'
import { EMBEDDED_URL, settingsOf, type DatabaseConfig } from './database-config.js'
import { connectionProblems } from './database-manager.js'
import { parseUrl } from './database-url.js'

/** Stops the boot if the default connection does not exist, or one in use has no driver. */
export class DatabaseProvider extends ServiceProvider {
  check(): TenonError[] {
    const config = this.config.get<DatabaseConfig>('database')
    const defaultName = config.default ?? 'default'
    const problems = connectionProblems(config, defaultName, 'database.default')
    for (const [name, settings] of Object.entries(config.connections ?? {})) {
      const url = settings ? settingsOf(settings).url : ''
      const parsed = parseUrl(url)
      if (!parsed || this.#isUnusedDefault(name, url, defaultName)) continue
      problems.push(...driverProblems(parsed.dialect, { name, basePath: this.app.paths.base }))
    }
    return problems
  }

  /** Whether this is the built-in SQLite connection, and nothing in the app's config asks for it. */
  #isUnusedDefault(name: string, url: string, defaultName: string): boolean {
    if (name !== 'default' || url !== EMBEDDED_URL || env('DATABASE_URL')) return false
    if (name !== defaultName) return true
    const key = 'database.connections.default.url'
    return this.config.has(key) && this.config.explain(key).history.length === 1
  }
}
