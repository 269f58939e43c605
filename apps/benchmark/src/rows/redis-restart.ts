import assert from 'node:assert/strict'
import { setTimeout as sleep } from 'node:timers/promises'
import { HttpServer, type Call } from '../harness/http-server.js'
import { tenon } from '../harness/paths.js'
import { RedisServer } from '../harness/redis-server.js'
import { figure } from '../harness/report.js'
import { cleanLoad, wrk } from '../harness/wrk.js'
import type { Row } from './row.js'
import { checkedCall, profile } from './work.js'

const LOAD_SECONDS = 6
const OUTAGE_MS = 2000
const RECOVERY_LIMIT_MS = 15_000

async function timeToRecover(server: HttpServer, call: Call): Promise<number> {
  const started = performance.now()
  while ((await server.call(call)).body !== profile.body) {
    if (performance.now() - started > RECOVERY_LIMIT_MS) throw server.failure('did not recover')
    await sleep(10)
  }
  return performance.now() - started
}

export const redisRestart: Row = {
  title: 'A Redis restart under load',
  async measure({ node }) {
    await using redis = await RedisServer.create()
    await using server = await HttpServer.start([node.path, ...tenon('tenon-app')], {
      env: redis.env,
    })
    const call = await checkedCall(server, profile)

    const restart = async (): Promise<number> => {
      await sleep(1000)
      await redis.stop()
      assert.equal((await server.call(call)).status, 503)
      await sleep(OUTAGE_MS)
      await redis.start()
      return timeToRecover(server, call)
    }
    const [load, recovery] = await Promise.all([wrk(server, call, LOAD_SECONDS), restart()])
    assert.equal(load.lost, 0, 'requests went unanswered')
    const after = await cleanLoad(server, call, 1)
    return [
      {
        Requests: figure(load.requests),
        'Refused in the outage': figure(load.refused),
        Unanswered: figure(load.lost),
        'Back after, ms': figure(recovery),
        'Then failed': `${after.refused} of ${figure(after.requests)}`,
      },
    ]
  },
}
