import type { Application } from '@tenonjs/contracts'
import { DatabaseManager } from '../database-manager.js'
import { migrationFolder, moduleNames } from './migration-files.js'
import { invalidMigration, type Migration } from './migration.js'
import { Migrator } from './migrator.js'

/** The migrator of an app's migration files, for the default connection or a named one. */
export function createMigrator(app: Application, connection?: string): Migrator {
  const folder = migrationFolder(app, connection)
  return new Migrator(
    app.container.get(DatabaseManager).connection(connection),
    () => importAll(app, folder),
    app.config.get('database.migrations'),
  )
}

async function importAll(app: Application, folder: string): Promise<Record<string, Migration>> {
  const { base, code } = app.paths
  const migrations = new Map<string, Migration>()
  // Sources count too: one that was never compiled must not pass for "nothing to migrate".
  for (const name of new Set([...moduleNames(code, folder), ...moduleNames(base, folder)])) {
    const exported = await app.import(`${folder}/${name}`)
    if (!exported) {
      const hint =
        'Write it in TypeScript, list "database" under "include" in tsconfig.json, and build.'
      throw invalidMigration(`${folder}/${name}`, 'has not been compiled', hint)
    }
    migrations.set(name, ('up' in exported ? exported : exported.default) as Migration)
  }
  return Object.fromEntries(migrations)
}
