import { setTimeout as sleep } from 'node:timers/promises'
import { HttpServer, type Call } from '../harness/http-server.js'
import { inBenchmark, tenon } from '../harness/paths.js'
import { RedisServer } from '../harness/redis-server.js'
import { figure, verdict, type Table } from '../harness/report.js'
import { cleanLoad } from '../harness/wrk.js'
import type { Row } from './row.js'
import { checkedCall, order, profile, user } from './work.js'

const REQUESTS = 1_000_000
const READINGS = 4
const TIME_LIMIT_MS = 10 * 60_000
/** For the requests that wrk leaves behind to end. */
const SETTLE_MS = 300
/** A leak of one small object a request would add ten times this. */
const GROWTH_LIMIT_MIB = 2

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
      await sleep(SETTLE_MS)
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
    let served = 0
    const deadline = performance.now() + TIME_LIMIT_MS
    for (let reading = 1; reading <= READINGS; reading++) {
      do served += await pass()
      while (served < (REQUESTS * reading) / READINGS && performance.now() < deadline)
      last = await record(served)
    }
    if (served < REQUESTS) throw server.failure('is too slow to finish')
    const growth = `${figure(last - first, 2)}, ${verdict(last - first, { atMost: GROWTH_LIMIT_MIB })}`
    return [...table, { 'Requests after warm-up': 'Growth', 'Live heap MiB': growth }]
  },
}
