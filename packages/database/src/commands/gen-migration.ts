import type { CommandEntry } from '@tenonjs/contracts'
import { migrationName, writeMigration } from '../migrations/write-migration.js'
import { chosenConnection, CONNECTION_OPTION } from './connection-option.js'

function template(name: string, typescript: boolean): string {
  const table = /^create_(\w+?)(_table)?$/.exec(name)?.[1]
  const up = table
    ? `await db.schema
    .createTable('${table}')
    .addColumn('id', 'integer', (column) =>
      db.dialect === 'postgres'
        ? column.primaryKey().generatedByDefaultAsIdentity()
        : column.primaryKey().autoIncrement(),
    )
    .execute()`
    : "// await db.schema.alterTable('users').addColumn('bio', 'text').execute()"
  const down = table
    ? `await db.schema.dropTable('${table}').execute()`
    : "// await db.schema.alterTable('users').dropColumn('bio').execute()"
  const method = (direction: string, body: string): string =>
    typescript
      ? `export async function ${direction}(db: MigrationDatabase): Promise<void> {\n  ${body}\n}\n`
      : `/** @param {import('@tenonjs/database').MigrationDatabase} db */
export async function ${direction}(db) {\n  ${body}\n}\n`
  const imports = typescript ? ["import type { MigrationDatabase } from '@tenonjs/database'\n"] : []
  return [...imports, method('up', up), method('down', down)].join('\n')
}

export const genMigration: CommandEntry = {
  name: 'gen:migration',
  description: 'Write a new migration',
  arguments: { '<name>': 'Such as create_users or add_bio_to_users' },
  options: CONNECTION_OPTION,
  boot: false,
  async handle(context) {
    const { app, args, output } = context
    const connection = chosenConnection(context)
    const name = migrationName(String(args.name))
    const source = template(name, app.paths.compiled)
    output.success(`Created ${await writeMigration(app, name, source, { connection })}`)
  },
}
