import {
  TenonError,
  type CommandContext,
  type CommandEntry,
  type CommandHandler,
  type CommandOptions,
} from '@tenonjs/contracts'
import { createMigrator, migrationName, writeMigration } from './migrations/migration-files.js'
import type { Migrator, RollbackOptions } from './migrations/migrator.js'

const CONNECTION_OPTION = {
  '--connection <name>': 'A connection other than the default one',
}

function chosenConnection({ options }: CommandContext): string | undefined {
  return options.connection as string | undefined
}

// None of these boots the app, whose providers may need the very tables that are still to be made.

function migrator(context: CommandContext): Migrator {
  return createMigrator(context.app, chosenConnection(context))
}

export const migrate: CommandEntry = {
  name: 'migrate',
  description: 'Run the migrations that have not run',
  options: CONNECTION_OPTION,
  boot: false,
  async handle(context) {
    const onDone = (name: string): void => context.output.success(`Migrated ${name}`)
    const names = await migrator(context).migrate({ onDone })
    if (names.length === 0) context.output.line('Nothing to migrate.')
  },
}

export const migrateRollback: CommandEntry = {
  name: 'migrate:rollback',
  description: 'Undo the migrations of the last run',
  options: {
    '--step <count>': 'Undo this many migrations instead',
    '--all': 'Undo every migration',
    ...CONNECTION_OPTION,
  },
  boot: false,
  async handle(context) {
    const onDone = (name: string): void => context.output.success(`Rolled back ${name}`)
    const names = await migrator(context).rollback({ steps: steps(context), onDone })
    if (names.length === 0) context.output.line('Nothing to roll back.')
  },
}

function steps({ options: { step, all } }: CommandContext): RollbackOptions['steps'] {
  if (step === undefined) return all ? 'all' : undefined
  if (!all && /^[1-9]\d{0,8}$/.test(String(step))) return Number(step)
  throw new TenonError('TENON_INVALID_OPTIONS', `cannot roll back with --step ${step}`, {
    hint: 'Give either --step with a whole number from 1 up, or --all.',
  })
}

export const migrateStatus: CommandEntry = {
  name: 'migrate:status',
  description: 'List the migrations, and whether each has run',
  options: { '--json': 'Print JSON', ...CONNECTION_OPTION },
  boot: false,
  async handle(context) {
    const { options, output } = context
    const all = await migrator(context).status()
    if (options.json) return output.json(all)
    if (all.length === 0) return output.line('No migrations. Write one with gen:migration.')
    output.table(
      ['Migration', 'Status', 'Batch', 'Ran at'],
      all.map(({ name, status, batch, ranAt }) => [name, status, batch ?? '', ranAt ?? '']),
    )
  },
}

function template(name: string, typescript: boolean): string {
  const table = /^create_(\w+?)(_table)?$/.exec(name)?.[1]
  const up = table
    ? `await db.schema
    .createTable('${table}')
    .addColumn('id', 'integer', db.autoId)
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

/** The migration of a component's own tables. */
interface TableMigration {
  readonly name: string
  readonly connection: string | undefined
  /** The bodies of its two functions, which have `db` and `sql`. */
  readonly up: string
  readonly down: string
}

/** Makes a component's `<name>:table` command. */
export function tableCommand(command: {
  readonly name: string
  readonly description: string
  migration(context: CommandContext): TableMigration
}): CommandOptions & CommandHandler {
  return {
    name: command.name,
    description: command.description,
    options: CONNECTION_OPTION,
    boot: false,
    async handle(context) {
      const { app, output } = context
      const { name, up, down, ...migration } = command.migration(context)
      const connection = chosenConnection(context) ?? migration.connection
      const { compiled } = app.paths
      const imports = [
        ...(/\bsql\b/.test(up + down) ? ['sql'] : []),
        ...(compiled ? ['type MigrationDatabase'] : []),
      ]
      const signature = compiled ? '(db: MigrationDatabase): Promise<void>' : '(db)'
      const source = [
        imports.length > 0 && `import { ${imports.join(', ')} } from '@tenonjs/database'\n`,
        `export async function up${signature} {\n  ${up}\n}\n`,
        `export async function down${signature} {\n  ${down}\n}\n`,
      ]
      const file = await writeMigration(app, name, source.filter(Boolean).join('\n'), {
        connection,
      })
      output.success(`Created ${file}`)
      output.line(`Run it with: tenon migrate${connection ? ` --connection ${connection}` : ''}`)
    },
  }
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
