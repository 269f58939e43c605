import type { HealthCheck } from '@tenonjs/contracts'
import { DatabaseManager } from './database-manager.js'
import { CONNECTIONS } from './database.js'
import { sql } from './load-kysely.js'

/** Ready while the default connection answers, and every other one that has been used. */
export class DatabaseHealthCheck implements HealthCheck {
  static readonly inject = [DatabaseManager]
  readonly #databases: DatabaseManager

  constructor(databases: DatabaseManager) {
    this.#databases = databases
  }

  async check(): Promise<void> {
    const checks = this.#databases
      .names()
      .map((name) => this.#databases.connection(name))
      .filter((db) => db.name === this.#databases.defaultName || db[CONNECTIONS].used)
      .map((db) => sql`select 1`.execute(db))
    await Promise.all(checks)
  }
}
