import { existsSync, readdirSync } from 'node:fs'
import { mkdir, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { TenonError, type Application } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'
import { DatabaseManager } from '../database-manager.js'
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

const STAMPED = /^(\d{14})_(.*)$/

/** `CreateUsers` and `create-users` become `create_users`. */
export function migrationName(name: string): string {
  if (!/^[a-z\d][\w -]{0,99}$/i.test(name)) {
    const summary = `${describeValue(name)} cannot name a migration`
    throw new TenonError('TENON_INVALID_MIGRATION', summary, {
      hint: 'Use up to 100 letters, digits and underscores, such as create_users.',
    })
  }
  return name.replaceAll(/(?<=[a-z\d])(?=[A-Z])|[ -]+/g, '_').toLowerCase()
}

/**
 * Writes `database/migrations/<UTC time>_<name>`, as `.ts` if `app.paths.compiled` and else as `.js`.
 * It sorts after every migration there. A name that is already taken is refused.
 * @returns the file's path from the app's folder.
 */
export async function writeMigration(
  app: Application,
  name: string,
  source: string,
  options: { readonly connection?: string | undefined } = {},
): Promise<string> {
  const title = migrationName(name)
  const folder = migrationFolder(app, options.connection)
  let stamp = Number(new Date().toISOString().replaceAll(/\D/g, '').slice(0, 14))
  for (const existing of moduleNames(app.paths.base, folder)) {
    const [, time = 0, existingTitle] = STAMPED.exec(existing) ?? []
    if (existingTitle === title) {
      throw new TenonError('TENON_MIGRATION_EXISTS', `${folder}/${existing} already exists`, {
        hint: 'Edit that migration if it has not run yet, or choose another name.',
      })
    }
    stamp = Math.max(stamp, Number(time) + 1)
  }
  const file = `${folder}/${stamp}_${title}.${app.paths.compiled ? 'ts' : 'js'}`
  await mkdir(join(app.paths.base, folder), { recursive: true })
  await writeFile(join(app.paths.base, file), source, { flag: 'wx' })
  return file
}

/** Where a connection's migrations are, from the app's folder. */
function migrationFolder(app: Application, connection: string | undefined): string {
  const databases = app.container.get(DatabaseManager)
  const { name } = databases.connection(connection)
  return name === databases.connection().name
    ? 'database/migrations'
    : `database/migrations/${name}`
}

/** The names of the modules in a folder, sorted and without their extensions. */
function moduleNames(root: string, folder: string): string[] {
  const path = join(root, folder)
  const files = existsSync(path) ? readdirSync(path) : []
  return files.flatMap((file) => /^([^.].*)(?<!\.d)\.[cm]?[jt]s$/.exec(file)?.[1] ?? []).sort()
}
