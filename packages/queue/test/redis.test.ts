import { readFileSync } from 'node:fs'
import { installed } from '@tenonjs-internal/test-support/installed'
import { startRedis, startRedisCluster } from '@tenonjs-internal/test-support/redis-server'
import { startTogether } from '@tenonjs-internal/test-support/start-together'
import { defineJob } from '@tenonjs/queue'
import { Queue as BullQueue } from 'bullmq'
import { Redis } from 'ioredis'
import { describe, expect, it, onTestFinished } from 'vitest'
import { queueContract } from './contract.js'
import { eventually, queueApp } from './fixture.js'

describe.runIf(installed('redis'))('Redis', () => {
  const servers = startTogether({ redis: () => startRedis() })
  const env = (url = servers.redis.url) => ({
    QUEUE_DRIVER: 'redis',
    REDIS_URL: url,
    DATABASE_URL: 'sqlite:storage/test.sqlite',
  })
  const noting = (seen) => defineJob({ name: 'note' }, (payload) => void seen.push(payload))

  queueContract(env)

  it('shares its jobs with a plain BullMQ client', async () => {
    const { boot, prefix } = await queueApp(env())
    const seen = []
    const Note = noting(seen)
    const { db, queue, worker } = await boot([Note])
    const connection = new Redis(servers.redis.url)
    onTestFinished(() => connection.disconnect())
    const bull = new BullQueue('default', { connection, prefix })
    const id = await db.transaction(() => queue.dispatch(Note, { order: 7 }))
    await eventually(async () =>
      expect(await bull.getJob(id)).toMatchObject({
        name: 'note',
        data: { v: 1, payload: { order: 7 } },
      }),
    )
    await bull.add('note', { v: 1, payload: 'from outside' })
    await worker.drain()
    expect(seen).toEqual(['from outside', { order: 7 }])
  })

  it('relays an outbox row in the first format', async () => {
    const { boot } = await queueApp(env())
    const seen = []
    const { db, worker } = await boot([noting(seen)])
    const row = JSON.parse(readFileSync(new URL('samples/outbox-v1.json', import.meta.url), 'utf8'))
    await db.insertInto('queue_jobs').values(row).execute()

    await worker.start()

    await eventually(() => expect(seen).toEqual([{ order: 7 }]))
  })

  it('keeps jobs in the outbox while Redis is down, and still shuts down', async () => {
    const server = await startRedis()
    onTestFinished(() => server.stop())
    const { boot, log } = await queueApp(env(server.url))
    const seen = []
    const Note = noting(seen)
    const first = await boot([Note])
    await first.worker.start()
    await first.queue.dispatch(Note, 'before')
    await eventually(() => expect(seen).toEqual(['before']))
    await server.kill()
    await first.queue.dispatch(Note, 'canary')
    await first.db.transaction(() => first.queue.dispatch(Note, 'committed'))
    await first.app.close()

    const second = await boot([Note])
    await second.worker.start()
    await second.queue.dispatch(Note, 'meanwhile')
    await server.restart()
    await eventually(() =>
      expect(seen.toSorted()).toEqual(['before', 'canary', 'committed', 'meanwhile']),
    )
    expect(log()).toContain('is failing')
    expect(log()).not.toContain('canary')
  })

  it('works on a Cluster', async () => {
    const cluster = await startRedisCluster()
    onTestFinished(() => cluster.stop())
    const { boot } = await queueApp(env(cluster.nodes[0].url))
    const seen = []
    const Note = noting(seen)
    const { queue, worker } = await boot([Note], {
      redis: { connections: { default: { cluster: true } } },
    })
    await queue.dispatch(Note, 1)
    await worker.drain()
    expect(seen).toEqual([1])
  })
})
