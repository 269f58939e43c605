import { inBenchmark } from '../harness/paths.js'
import { PinnedProcess } from '../harness/pinned-process.js'
import { RedisServer } from '../harness/redis-server.js'
import { figure, median, speedRatio, TENON, type Table } from '../harness/report.js'
import { alternate, type Runner } from '../harness/rounds.js'
import type { Row } from './row.js'

// Long enough for the collector to finish with what the set-up left, such as 10,000 routes.
const WARM_UP_MS = 2000
/** A round trip is slow, so the compiler needs longer to see enough calls. */
const REDIS_WARM_UP_MS = 5000
const ROUND_MS = 100

interface OperationRow {
  readonly title: string
  /** A file of `operations/`. */
  readonly file: string
  readonly peers: readonly string[]
  /** What the file is told to set up, by the name of the case. */
  readonly cases: Readonly<Record<string, unknown>>
  readonly atLeast: number
  /** Starts a Redis for the row, and names it in `REDIS_URL`. */
  readonly needsRedis?: boolean
}

async function launch(command: readonly string[], redis?: RedisServer): Promise<Runner> {
  const worker = new PinnedProcess('measured', command, { ipc: true, env: redis?.env })
  await worker.ask(redis ? REDIS_WARM_UP_MS : WARM_UP_MS)
  return {
    round: async () => ({ cpu: await worker.ask<number>(ROUND_MS) }),
    [Symbol.asyncDispose]: () => worker.stop(),
  }
}

function operationRow({ title, file, peers, cases, atLeast, needsRedis }: OperationRow): Row {
  const script = inBenchmark('dist/operations', `${file}.js`)
  const contenders = Object.fromEntries([TENON, ...peers].map((name) => [name, name]))
  return {
    title,
    async measure({ node, rounds }) {
      await using redis = needsRedis ? await RedisServer.create() : undefined
      const table: Table = []
      for (const [label, settings] of Object.entries(cases)) {
        const samples = await alternate(contenders, rounds, (name) =>
          launch([node.path, script, name, JSON.stringify(settings)], redis),
        )
        for (const name of peers) {
          table.push({
            Case: label,
            Peer: name,
            'Tenon ns': figure(median(samples, TENON, 'cpu'), 1),
            'Peer ns': figure(median(samples, name, 'cpu'), 1),
            "Tenon's speed": speedRatio(samples, name, atLeast),
          })
        }
      }
      return table
    },
  }
}

const routeCases = [false, true].flatMap((tenant) =>
  [100, 1000, 10_000].map(
    (routes) =>
      [
        `${figure(routes)} routes${tenant ? ' under `/{tenant}`' : ''}`,
        { routes, tenant },
      ] as const,
  ),
)

export const operationRows = {
  router: operationRow({
    title: 'Route look-up',
    file: 'route-look-up',
    peers: ['find-my-way'],
    cases: Object.fromEntries(routeCases),
    atLeast: 0.6,
  }),
  container: operationRow({
    title: 'Container resolve',
    file: 'container-resolve',
    peers: ['tsyringe', 'inversify', 'awilix'],
    cases: { singleton: { shared: true }, 'ten new objects': { shared: false } },
    atLeast: 1,
  }),
  cache: operationRow({
    title: '`remember` hit in memory',
    file: 'cache-hit',
    peers: ['bentocache', 'cache-manager'],
    cases: { 'a small object': {} },
    atLeast: 1,
  }),
  'redis-cache': operationRow({
    title: '`remember` hit on Redis',
    file: 'redis-cache-hit',
    peers: ['bentocache', 'cache-manager'],
    cases: { '1 caller': { callers: 1 }, '50 callers': { callers: 50 } },
    atLeast: 1,
    needsRedis: true,
  }),
  pool: operationRow({
    title: 'Pool get and release',
    file: 'pool-lease',
    peers: ['generic-pool', 'generic-pool with a wait limit'],
    cases: { '1 caller': { callers: 1 }, '100 callers, 10 connections': { callers: 100 } },
    atLeast: 0.8,
  }),
}
