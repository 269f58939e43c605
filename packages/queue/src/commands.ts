import { TenonError, type CommandEntry } from '@tenonjs/contracts'
import { tableCommand } from '@tenonjs/database/internal'
import type { Duration } from '@tenonjs/support'
import { classGenerator, untilStopped } from '@tenonjs/support/component'
import { kebabCase } from '@tenonjs/support/internal'
import { tableMigration } from './drivers/job-table.js'
import type { QueueSettings } from './queue-config.js'
import { QueueWorker } from './queue-worker.js'
import { Queue } from './queue.js'

const JSON_OPTION = { '--json': 'Print JSON' }

const jobs = (count: number): string => `${count} failed ${count === 1 ? 'job' : 'jobs'}`
const numberOf = (option: unknown): number | undefined =>
  option === undefined ? undefined : Number(option)

export const commands: CommandEntry[] = [
  {
    name: 'queue:work',
    description: 'Run jobs until stopped',
    options: {
      '--queue <names>': 'Only these queues, with commas between them',
      '--concurrency <count>': 'How many jobs of each queue run at once',
      '--until-empty': 'Exit when no job is waiting or running',
    },
    async handle({ app, options, output }) {
      const worker = app.container.get(QueueWorker)
      const queues = (options.queue as string | undefined)?.split(',')
      const settings = { queues, concurrency: numberOf(options.concurrency) }
      const stopped = untilStopped()
      await worker.start(settings)
      output.success(`Running the jobs of ${queues?.join(', ') ?? 'all queues'}`)
      await (options.untilEmpty ? Promise.race([worker.drain(settings), stopped]) : stopped)
    },
  },
  {
    name: 'queue:status',
    description: 'Count the jobs in each queue',
    options: JSON_OPTION,
    async handle({ app, options, output }) {
      const all = await app.container.get(Queue).status()
      if (options.json) return output.json(all)
      const rows = all.map(({ queue, waiting, delayed, active, failed }) => [
        queue,
        waiting,
        delayed,
        active,
        failed,
      ])
      output.table(['Queue', 'Waiting', 'Delayed', 'Active', 'Failed'], rows)
    },
  },
  {
    name: 'queue:failed',
    description: 'List the jobs that have failed, newest first',
    options: { '--limit <count>': 'How many. Default 100', ...JSON_OPTION },
    async handle({ app, options, output }) {
      const all = await app.container.get(Queue).failed(numberOf(options.limit))
      if (options.json) return output.json(all)
      if (all.length === 0) return output.line('No job has failed.')
      const summary = (error: string): string =>
        error
          .split('\n')[0]!
          .replaceAll(/\p{Cc}/gu, ' ')
          .slice(0, 120)
      const rows = all.map(({ id, name, queue, failedAt, error }) => [
        id,
        name,
        queue,
        failedAt.toISOString(),
        summary(error),
      ])
      output.table(['Id', 'Job', 'Queue', 'Failed at', 'Error'], rows)
    },
  },
  {
    name: 'queue:retry',
    description: 'Run failed jobs again',
    arguments: { '[ids...]': 'From queue:failed' },
    options: { '--all': 'Every failed job' },
    async handle({ app, args, options, output }) {
      const ids = [...new Set([args.ids ?? []].flat())]
      const all = options.all === true || String(ids) === 'all'
      if (ids.length === 0 && !all)
        throw new TenonError('TENON_INVALID_OPTIONS', 'queue:retry needs ids, or --all')
      const count = await app.container.get(Queue).retry(all ? 'all' : ids)
      output.success(`Queued ${jobs(count)} again.`)
      if (all || count === ids.length) return 0
      output.error(`${ids.length - count} of the ids belong to no failed job.`)
      return 1
    },
  },
  {
    name: 'queue:prune',
    description: 'Delete jobs that failed long ago',
    options: { '--older-than <duration>': 'Default 7d' },
    async handle({ app, options, output }) {
      const count = await app.container.get(Queue).prune((options.olderThan ?? '7d') as Duration)
      output.success(`Deleted ${jobs(count)}.`)
    },
  },
  tableCommand({
    name: 'queue:table',
    description: 'Write the migration for the table of jobs',
    migration({ app }) {
      const { table, connection } = app.config.get<QueueSettings>('queue')
      return {
        name: `create_${table.replaceAll(/\W/g, '_')}`,
        connection,
        ...tableMigration(table),
      }
    },
  }),
  classGenerator({
    kind: 'job',
    folder: 'app/jobs',
    next: (className) => `Inject Queue, and call queue.dispatch(${className}, { id: 1 }).`,
    source: ({ className }) => `import { Logger } from '@tenonjs/contracts'
import { Job, type JobContext } from '@tenonjs/queue'

@Job({ name: '${kebabCase(className)}', attempts: 3, backoff: '10s', timeout: '1m' })
export class ${className} {
  constructor(private readonly logger: Logger) {}

  async handle(payload: { id: number }, job: JobContext): Promise<void> {
    this.logger.info('Running a job', { id: payload.id, attempt: job.attempt })
  }
}
`,
  }),
]
