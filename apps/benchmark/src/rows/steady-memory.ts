import { HttpServer, type Call } from '../harness/http-server.js'
import { inBenchmark, tenon } from '../harness/paths.js'
import { RedisServer } from '../harness/redis-server.js'
import { figure, verdict, type Table } from '../harness/report.js'
import { cleanLoad } from '../harness/wrk.js'
import type { Row } from './row.js'
import { checkedCall, order, profile, user } from './work.js'

const REQUESTS = 1_000_000
const MAX_PASSES = 100
/** A leak of one small object a request would add twenty times this. */
const GROWTH_LIMIT_MIB = 1

export const steadyMemory: Row = {
  title: 'Memory over a million requests',
  async measure({ node }) {
    const probe = ['--expose-gc', '--import', inBenchmark('dist/harness/heap-probe.js')]
    await using redis = await RedisServer.create()
    await using server = await HttpServer.start([node.path, ...probe, ...tenon('tenon-app')], {
      env: redis.env,
      ipc: true,
    })
    const calls: Call[] = []
    for (const work of [user('/scoped-users'), order, profile]) {
      calls.push(await checkedCall(server, work))
    }
    const pass = async (): Promise<number> => {
      let requests = 0
      for (const call of calls) requests += (await cleanLoad(server, call, 1)).requests
      return requests
    }
    const table: Table = []
    const record = async (requests: number): Promise<number> => {
      const heap = await server.ask<number>('heap')
      table.push({
        'Requests after warm-up': figure(requests),
        'Resident MiB': figure(server.memory()),
        'Live heap MiB': figure(heap, 2),
      })
      return heap
    }

    await pass()
    const first = await record(0)
    let last = first
    for (let served = 0; served < REQUESTS; last = await record(served)) {
      if (table.length > MAX_PASSES) throw server.failure('is too slow to finish')
      served += await pass()
    }
    const growth = `${figure(last - first, 2)}, ${verdict(last - first, { atMost: GROWTH_LIMIT_MIB })}`
    return [...table, { 'Requests after warm-up': 'Growth', 'Live heap MiB': growth }]
  },
}
