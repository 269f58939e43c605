import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import type { Application } from '@tenonjs/contracts'
import { DatabaseManager } from '../database-manager.js'

/** Where a connection's migrations are, from the app's folder. */
export function migrationFolder(app: Application, connection: string | undefined): string {
  const databases = app.container.get(DatabaseManager)
  const { name } = databases.connection(connection)
  return name === databases.connection().name
    ? 'database/migrations'
    : `database/migrations/${name}`
}

/** The names of the modules in a folder, sorted and without their extensions. */
export function moduleNames(root: string, folder: string): string[] {
  const path = join(root, folder)
  const files = existsSync(path) ? readdirSync(path) : []
  return files.flatMap((file) => /^([^.].*)(?<!\.d)\.[cm]?[jt]s$/.exec(file)?.[1] ?? []).sort()
}
