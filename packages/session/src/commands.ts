import type { CommandEntry } from '@tenonjs/contracts'
import type { SessionConfig } from './session-config.js'
import { databaseManager } from './session-provider.js'
import { rethrowSafely } from './stores/store-error.js'
import { SessionStore } from './stores/session-store.js'

export const gcCommand: CommandEntry = {
  name: 'session:gc',
  description: 'Delete expired sessions',
  async handle({ app, output }) {
    const store = await app.container.getAsync(SessionStore)
    const count = await Promise.resolve(store.sweep?.()).catch(rethrowSafely)
    if (count === undefined) output.line('This store deletes expired sessions itself.')
    else output.success(`Deleted ${count} expired ${count === 1 ? 'session' : 'sessions'}.`)
  },
}

function migration(table: string, typescript: boolean): string {
  const parameter = typescript ? '(db: MigrationDatabase): Promise<void>' : '(db)'
  return `import { sql${typescript ? ', type MigrationDatabase' : ''} } from '@tenonjs/database'

export async function up${parameter} {
  // Only MySQL and MariaDB read this comment. Without it, their text ends at 64 kB.
  const text = sql\`text /*!(16777215) */\`
  await db.schema
    .createTable('${table}')
    .addColumn('id', 'varchar(40)', (column) => column.primaryKey())
    .addColumn('payload', text, (column) => column.notNull())
    .addColumn('digest', 'varchar(64)', (column) => column.notNull())
    .addColumn('expires_at', 'bigint', (column) => column.notNull())
    .execute()
  await db.schema
    .createIndex('${identifier(table)}_expires_at')
    .on('${table}')
    .column('expires_at')
    .execute()
}

export async function down${parameter} {
  await db.schema.dropTable('${table}').execute()
}
`
}

const identifier = (table: string): string => table.replace('.', '_')

export const tableCommand: CommandEntry = {
  name: 'session:table',
  description: "Write the migration for the database driver's table",
  boot: false,
  async handle({ app, output }) {
    // Fails with the install hint if the app has no database.
    await databaseManager(app.container)
    const { writeMigration } = await import('@tenonjs/database')
    const { table, connection } = app.config.get<SessionConfig>('session')
    const source = migration(table!, app.paths.compiled)
    const file = await writeMigration(app, `create_${identifier(table!)}`, source, { connection })
    output.success(`Created ${file}`)
    output.line(`Run it with: tenon migrate${connection ? ` --connection ${connection}` : ''}`)
  },
}
