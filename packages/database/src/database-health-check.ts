import type { HealthCheck } from '@tenonjs/contracts'
import { DatabaseManager } from './database-manager.js'
import { POOL } from './database.js'
import { sql } from './load-kysely.js'

/** Queries the default connection and any other that has been used. `healthCheck` overrides that. */
export class DatabaseHealthCheck implements HealthCheck {
  static readonly inject = [DatabaseManager]
  readonly #databases: DatabaseManager

  constructor(databases: DatabaseManager) {
    this.#databases = databases
  }

  async check(): Promise<void> {
    const main = this.#databases.connection()
    const checks = this.#databases
      .names()
      .map((name) => this.#databases.connection(name))
      .filter((db) => db[POOL].healthCheck ?? (db === main || db[POOL].used))
      .map((db) => sql`select 1`.execute(db))
    await Promise.all(checks)
  }
}
