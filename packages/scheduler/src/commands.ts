import type { CommandEntry } from '@tenonjs/contracts'
import { classGenerator, importPeer, untilStopped } from '@tenonjs/support/component'
import type { SchedulerSettings } from './scheduler-config.js'
import { Scheduler } from './scheduler.js'

const TABLE_COMMAND = {
  name: 'scheduler:table',
  description: 'Write the migration for the table of schedules',
}

const migration = (table: string): { up: string; down: string } => ({
  up: `await db.schema
    .createTable('${table}')
    // Only MySQL and MariaDB read the comment, which makes names mind case there.
    .addColumn('name', sql\`varchar(150) /*! character set ascii collate ascii_bin */\`, (column) => column.primaryKey())
    .addColumn('claimed_until', 'bigint', (column) => column.notNull())
    .addColumn('holder', 'varchar(36)')
    .addColumn('locked_until', 'bigint')
    .addColumn('last_run_at', 'bigint')
    .addColumn('last_result', 'varchar(20)')
    .execute()`,
  down: `await db.schema.dropTable('${table}').execute()`,
})

export const commands: CommandEntry[] = [
  {
    name: 'schedule:list',
    description: 'List the schedules, with their last and next run',
    options: { '--json': 'Print JSON' },
    async handle({ app, options, output }) {
      const all = await app.container.get(Scheduler).list()
      if (options.json) return output.json(all)
      if (all.length === 0) return output.line('No schedules. Write one with gen:schedule.')
      const rows = all.map(({ name, timing, lastRunAt, lastResult, nextRunAt }) => [
        name,
        timing,
        lastRunAt ? `${lastRunAt.toISOString()} (${lastResult})` : 'never',
        nextRunAt.toISOString(),
      ])
      output.table(['Schedule', 'Timing', 'Last run', 'Next run'], rows)
    },
  },
  {
    name: 'schedule:run',
    description: 'Run one schedule now',
    arguments: { '<name>': 'From schedule:list' },
    async handle({ app, args, output }) {
      const ran = await app.container.get(Scheduler).run(args.name as string)
      if (ran) output.success(`Ran ${String(args.name)}`)
      else output.error('It did not run, as its last run is still going.')
      return ran ? 0 : 1
    },
  },
  {
    name: 'schedule:work',
    description: 'Run schedules until stopped',
    async handle({ app, output }) {
      const stopped = untilStopped()
      app.container.get(Scheduler).start()
      output.success('Running the schedules')
      await stopped
    },
  },
  {
    ...TABLE_COMMAND,
    boot: false,
    async handle(context) {
      const peer = { name: '@tenonjs/database', neededBy: TABLE_COMMAND.name }
      const { tableCommand } = await importPeer(() => import('@tenonjs/database/internal'), peer)
      const { table, connection } = context.app.config.get<SchedulerSettings>('scheduler')
      const name = `create_${table.replace('.', '_')}`
      return tableCommand({
        ...TABLE_COMMAND,
        migration: () => ({ name, connection, ...migration(table) }),
      }).handle(context)
    },
  },
  classGenerator({
    kind: 'schedule',
    folder: 'app/schedules',
    next: (className) => `Try it with: tenon schedule:run ${className}.run`,
    source: ({ className }) => `import { Injectable } from '@tenonjs/container'
import { Logger } from '@tenonjs/contracts'
import { Cron } from '@tenonjs/scheduler'

@Injectable()
export class ${className} {
  constructor(private readonly logger: Logger) {}

  @Cron('0 3 * * *')
  async run(): Promise<void> {
    this.logger.info('Running a schedule')
  }
}
`,
  }),
]
