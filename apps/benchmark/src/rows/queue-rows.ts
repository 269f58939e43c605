import { execFileSync } from 'node:child_process'
import { mkdtempSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { inBenchmark, tenon } from '../harness/paths.js'
import { PinnedProcess } from '../harness/pinned-process.js'
import { PostgresServer } from '../harness/postgres-server.js'
import { RedisServer } from '../harness/redis-server.js'
import { figure, median, ratio, TENON, verdict, type Table } from '../harness/report.js'
import { alternate, type Sample } from '../harness/rounds.js'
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

const backlog: Row = {
  title: 'An idle worker, and a backlog of a million jobs, on PostgreSQL',
  async measure(run) {
    await using postgres = await PostgresServer.create()
    const env = postgres.env
    await using worker = launch(run, TENON, queueApp(env), env)
    const fill = (count: number, state: string, sortKey: number): Promise<void> =>
      postgres.run(`insert into queue_jobs (job_id, queue, name, data, state, sort_key, priority, attempt, attempts)
        select n, 'default', 'job', '{"v":1}', '${state}', ${sortKey}, 0, 0, 3 from generate_series(1, ${count}) as n; analyze queue_jobs`)
    const rate = async (): Promise<number> => {
      const rates = []
      for (let round = 0; round < 5; round++)
        rates.push((await worker.ask<Sample>('backlog')).rate!)
      return rates.toSorted((a, b) => a - b)[2]!
    }
    await worker.ask('round')
    const { percent = NaN } = await worker.ask<Sample>('idle')
    await fill(20_000, 'waiting', 0)
    const small = await rate()
    await fill(1_000_000, 'waiting', 0)
    await fill(200_000, 'delayed', 2 ** 52)
    const large = await rate()
    return [
      {
        'Idle, % of a core': `${figure(percent, 2)}, ${verdict(percent, { atMost: 1 })}`,
        'Jobs/s of 20,000': figure(small),
        'Jobs/s of a million': figure(large),
        Ratio: `${figure(large / small, 2)}×, ${verdict(large / small, { atLeast: 0.8 })}`,
      },
    ]
  },
}

export const queueRows = { queue, 'redis-queue': redisQueue, backlog }
