import { execFileSync } from 'node:child_process'
import { mkdtempSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { inBenchmark, tenon } from '../harness/paths.js'
import { PinnedProcess } from '../harness/pinned-process.js'
import { PostgresServer } from '../harness/postgres-server.js'
import { RedisServer } from '../harness/redis-server.js'
import { figure, median, ratio, TENON, verdict, type Table } from '../harness/report.js'
import { alternate, type Runner, type Sample } from '../harness/rounds.js'
import { scratchFolder } from '../harness/scratch-folder.js'
import type { Row, Run } from './row.js'

type Env = Record<string, string>

/** An app with a queue and its table. */
function queueApp(env: Env): string {
  const folder = mkdtempSync(join(scratchFolder, 'queue-'))
  symlinkSync(inBenchmark('node_modules'), join(folder, 'node_modules'))
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ type: 'module', dependencies: { '@tenonjs/queue': '*' } }),
  )
  for (const command of ['queue:table', 'migrate'])
    execFileSync(process.execPath, tenon(folder, command), { env })
  return folder
}

function launch({ node }: Run, name: string, folder: string, env: Env): PinnedProcess {
  return new PinnedProcess(
    'measured',
    [node.path, inBenchmark('dist/operations/queue-work.js'), name, folder],
    { ipc: true, env },
  )
}

async function compare(
  run: Run,
  env: Env,
  targets: Readonly<Record<string, number | undefined>>,
): Promise<Table> {
  const folder = queueApp(env)
  const names = [TENON, ...Object.keys(targets)]
  const samples = await alternate(
    Object.fromEntries(names.map((name) => [name, name])),
    run.rounds,
    async (name) => {
      const worker = launch(run, name, folder, env)
      await worker.ask('round')
      return {
        round: () => worker.ask<Sample>('round'),
        [Symbol.asyncDispose]: () => worker.stop(),
      }
    },
  )
  return names.map((name) => ({
    Library: name,
    'Jobs/s': figure(median(samples, name, 'rate')),
    'Delay ms': figure(median(samples, name, 'delay'), 1),
    "Tenon's rate": ratio(
      samples,
      'rate',
      [TENON, name],
      targets[name] ? { atLeast: targets[name] } : undefined,
    ),
  }))
}

const queue: Row = {
  title: 'Jobs a second on PostgreSQL, and the delay from dispatch to start',
  async measure(run) {
    await using postgres = await PostgresServer.create()
    return await compare(run, postgres.env, { 'pg-boss': 1, 'graphile-worker': 0.7 })
  },
}

const redisQueue: Row = {
  title: 'Jobs a second on Redis, and the delay from dispatch to start',
  async measure(run) {
    await using redis = await RedisServer.create()
    const env = { QUEUE_DRIVER: 'redis', REDIS_URL: redis.env.REDIS_URL! }
    return await compare(run, env, { BullMQ: 0.9, 'BullMQ, with ids and priorities': undefined })
  },
}

async function idlePercent(run: Run): Promise<number> {
  await using postgres = await PostgresServer.create()
  await using worker = launch(run, TENON, queueApp(postgres.env), postgres.env)
  await worker.ask('round')
  return (await worker.ask<Sample>('idle')).percent!
}

function insertJobs(count: number, state: 'waiting' | 'delayed'): string {
  const sortKey = state === 'delayed' ? 2 ** 52 : 0
  return `insert into queue_jobs (job_id, queue, name, data, state, sort_key, priority, attempt, attempts)
    select n, 'default', 'job', '{"v":1}', '${state}', ${sortKey}, 0, 0, 3 from generate_series(1, ${count}) as n;`
}

/** Fills a server's table, and gives a way to launch workers on it. */
async function withBacklog(
  run: Run,
  postgres: PostgresServer,
  inserts: string,
): Promise<() => Promise<Runner>> {
  const folder = queueApp(postgres.env)
  await postgres.run(`${inserts} analyze queue_jobs`)
  return async () => {
    const worker = launch(run, TENON, folder, postgres.env)
    const round = async (): Promise<Sample> => {
      const sample = await worker.ask<Sample>('backlog')
      await postgres.run(insertJobs(sample.jobs!, 'waiting'))
      return sample
    }
    await round()
    return { round, [Symbol.asyncDispose]: () => worker.stop() }
  }
}

const backlog: Row = {
  title: 'An idle worker, and a backlog of a million jobs, on PostgreSQL',
  async measure(run) {
    const percent = await idlePercent(run)
    await using small = await PostgresServer.create()
    await using large = await PostgresServer.create()
    const million = insertJobs(1_000_000, 'waiting') + insertJobs(200_000, 'delayed')
    const samples = await alternate(
      {
        small: await withBacklog(run, small, insertJobs(20_000, 'waiting')),
        large: await withBacklog(run, large, million),
      },
      run.rounds,
      (launchWorker) => launchWorker(),
    )
    return [
      {
        'Idle, % of a core': `${figure(percent, 2)}, ${verdict(percent, { atMost: 1 })}`,
        'Jobs/s of 20,000': figure(median(samples, 'small', 'rate')),
        'Jobs/s of a million': figure(median(samples, 'large', 'rate')),
        Ratio: ratio(samples, 'rate', ['large', 'small'], { atLeast: 0.8 }),
      },
    ]
  },
}

export const queueRows = { queue, 'redis-queue': redisQueue, backlog }
