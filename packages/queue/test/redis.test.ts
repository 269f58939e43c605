import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { installed } from '@tenonjs-internal/test-support/installed'
import { startRedis, startRedisCluster } from '@tenonjs-internal/test-support/redis-server'
import { startTogether } from '@tenonjs-internal/test-support/start-together'
import { defineJob } from '@tenonjs/queue'
import { FlowProducer, Queue as BullQueue } from 'bullmq'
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

  /** An app, and a plain BullMQ client of its default queue. */
  async function withBullMq(jobs, options) {
    const { boot, prefix, log } = await queueApp(env(), options)
    const connection = new Redis(servers.redis.url)
    onTestFinished(() => connection.disconnect())
    const bull = new BullQueue('default', { connection, prefix })
    return { ...(await boot(jobs)), bull, connection, prefix, log }
  }

  queueContract(env)

  it('shares its jobs with a plain BullMQ client', async () => {
    const seen = []
    const Note = noting(seen)
    const { db, queue, worker, bull } = await withBullMq([Note])
    const id = await db.transaction(() => queue.dispatch(Note, { order: 7 }))
    await eventually(async () =>
      expect(await bull.getJob(id)).toMatchObject({
        name: 'note',
        data: { v: 1, payload: { order: 7 } },
      }),
    )
    const kept = await bull.add('note', { v: 1, payload: 'from outside' }, { removeOnComplete: 5 })
    await worker.drain()
    expect(seen).toEqual(['from outside', { order: 7 }])
    expect(await bull.getRanges(['completed'], 0, -1)).toEqual([kept.id])
  })

  it("keeps a small job in Redis's compact form", async () => {
    const Note = noting([])
    const { queue, bull, connection } = await withBullMq([Note])

    const id = await queue.dispatch(Note, { order: 7 })

    expect(await connection.object('ENCODING', bull.toKey(id))).toMatch(/listpack|ziplist/)
  })

  it("plans the next job of BullMQ's scheduler when one waits behind others", async () => {
    const seen = []
    const { worker, bull } = await withBullMq([noting(seen)])
    const tick = { name: 'note', data: { v: 1, payload: 'tick' } }
    await bull.add('note', { v: 1, payload: 'first' })
    await bull.upsertJobScheduler('ticks', { every: 50 }, tick)

    await worker.start({ concurrency: 1 })

    await eventually(() => expect(seen.slice(0, 3)).toEqual(['first', 'tick', 'tick']))
  })

  it('fails the parent in a BullMQ flow when its child fails', async () => {
    const seen = []
    const { queue, worker, bull, connection, prefix } = await withBullMq([noting(seen)], {
      settings: { queues: { children: {} } },
    })
    await new FlowProducer({ connection, prefix }).add({
      queueName: 'default',
      name: 'note',
      data: { v: 1, payload: 'parent' },
      children: [{ queueName: 'children', name: 'unknown', opts: { failParentOnFailure: true } }],
    })
    await worker.drain({ queues: ['children'] })
    // The worker comes upon the parent while it completes this one.
    await bull.add('note', { v: 1, payload: 'first' }, { lifo: true })

    await worker.drain({ concurrency: 1 })

    expect(seen).toEqual(['first'])
    expect((await queue.failed()).map(({ name }) => name).toSorted()).toEqual(['note', 'unknown'])
  })

  it('tells a job that it has lost its lease, and reports no outage', async () => {
    const seen = []
    const Long = defineJob({ name: 'long' }, async (_, { attempt, signal }) => {
      seen.push(attempt)
      if (attempt === 1) await once(signal, 'abort').then(() => seen.push(signal.reason.code))
    })
    const { queue, worker, bull, connection, log } = await withBullMq([Long], {
      settings: { lease: '900ms' },
    })
    const id = await queue.dispatch(Long)
    await worker.start({ concurrency: 1 })
    await eventually(() => expect(seen).toEqual([1]))

    await connection.del(`${bull.toKey(id)}:lock`)

    await eventually(() => expect(seen).toEqual([1, 'TENON_JOB_LEASE_LOST', 2]))
    expect(log()).not.toContain('is failing')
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
