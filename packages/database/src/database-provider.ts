import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import {
  BootWarnings,
  messageOf,
  ServiceProvider,
  type ServiceContainer,
  Config,
  type TenonError,
} from '@tenonjs/contracts'
import { env } from '@tenonjs/support'
import { warnIfPerWorker } from '@tenonjs/support/component'
import {
  EMBEDDED_URL,
  settingsOf,
  type DatabaseConfig,
  type DatabaseConnectionConfig,
} from './database-config.js'
import { connectionProblems } from './database-manager.js'
import { parseUrl, type DatabaseUrl } from './database-url.js'
import { driverProblems } from './drivers/driver.js'
import { sqliteDriver, timeDefaultsWarning } from './drivers/sqlite.js'
import { readUrlTls } from './drivers/tls.js'

interface ConfiguredConnection extends DatabaseConnectionConfig {
  readonly name: string
  readonly parsed: DatabaseUrl
}

function connectionsOf(config: DatabaseConfig): ConfiguredConnection[] {
  return Object.entries(config.connections ?? {}).flatMap(([name, given]) => {
    const settings = settingsOf(given || '', config)
    const parsed = parseUrl(settings.url)
    return parsed ? [{ ...settings, name, parsed }] : []
  })
}

export function warnOfMemoryDatabases(container: ServiceContainer): void {
  for (const { name, parsed } of connectionsOf(container.get(Config).get('database'))) {
    if (parsed.dialect !== 'sqlite' || parsed.path !== ':memory:') continue
    warnIfPerWorker(container, {
      name: `in-memory database "${name}"`,
      effect: 'what one writes is missing in the others',
      hint: 'Use a file, such as sqlite:storage/database.sqlite.',
    })
  }
}

/**
 * Stops the boot if the default connection does not exist, or one in use has no driver. Warns of
 * settings and columns that give wrong results.
 */
export class DatabaseProvider extends ServiceProvider {
  async check(): Promise<TenonError[]> {
    const config = this.config.get<DatabaseConfig>('database')
    const defaultName = config.default ?? 'default'
    const problems = connectionProblems(config, defaultName, 'database.default')
    for (const connection of connectionsOf(config)) {
      const { name, url, parsed } = connection
      for (const warning of await this.#warnings(connection))
        this.container.get(BootWarnings).add(warning)
      if (this.#isUnusedDefault(name, url, defaultName)) continue
      problems.push(...driverProblems(parsed.dialect, { name, basePath: this.app.paths.base }))
    }
    return problems
  }

  async #warnings({ name, parsed, timezone, options }: ConfiguredConnection): Promise<string[]> {
    // A file that cannot be read is reported by the first query.
    if (parsed.dialect === 'sqlite')
      return this.#checkSqliteFile(name, parsed.path, options).catch(() => [])
    const warnings: string[] = []
    try {
      readUrlTls(parsed.url, name)
    } catch (error) {
      warnings.push(`Every query will fail with ${messageOf(error)}`)
    }
    if (parsed.dialect === 'postgres' && timezone === undefined) {
      warnings.push(
        `The database "${name}" has no timezone setting, so its timestamp columns are read in this process's zone, ` +
          "while their defaults are written in the server's. Set database.timezone to 'UTC' if the app has only run " +
          "in UTC or has no such rows yet, and otherwise to 'local', which keeps the meaning of the times that it wrote.",
      )
    }
    return warnings
  }

  /** Skipped in production, so that the driver loads only at the first query. */
  async #checkSqliteFile(
    name: string,
    path: string,
    options: ConfiguredConnection['options'],
  ): Promise<string[]> {
    const basePath = this.app.paths.base
    if (env('NODE_ENV') === 'production' || !existsSync(resolve(basePath, path))) return []
    const driver = sqliteDriver(path, { name, basePath, options }, 0)
    const connection = await driver.connect(new AbortController().signal)
    const warning = await timeDefaultsWarning(connection, name).finally(() => connection.close())
    return warning ? [warning] : []
  }

  /** Whether this is the built-in SQLite connection, and nothing in the app's config asks for it. */
  #isUnusedDefault(name: string, url: string, defaultName: string): boolean {
    if (name !== 'default' || url !== EMBEDDED_URL || env('DATABASE_URL')) return false
    if (name !== defaultName) return true
    const key = 'database.connections.default.url'
    return this.config.has(key) && this.config.explain(key).history.length === 1
  }
}
