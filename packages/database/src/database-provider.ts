import { ServiceProvider, type TenonError } from '@tenonjs/contracts'
import type { DatabaseConfig } from './database-config.js'
import { connectionProblems } from './database-manager.js'

/** Stops the boot if the default connection does not exist. */
export class DatabaseProvider extends ServiceProvider {
  check(): TenonError[] {
    const config = this.config.get<DatabaseConfig>('database')
    return connectionProblems(config, config.default ?? 'default', 'database.default')
  }
}
