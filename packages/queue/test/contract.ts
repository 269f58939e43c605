import { setTimeout as sleep } from 'node:timers/promises'
import { Context } from '@tenonjs/context'
import { EventDispatcher, Locale, RequestId } from '@tenonjs/contracts'
import { replace } from '@tenonjs/core'
import { defineJob, QueuedListener } from '@tenonjs/queue'
import { expect, it } from 'vitest'
import { eventually, queueApp, range } from './fixture.js'

const SPINNING = `import { defineJob } from '@tenonjs/queue'
export const Deadly = defineJob({ name: 'deadly', attempts: 2 }, () => { console.log('taken'); process.exit(9) })
export const Blocking = defineJob({ name: 'blocking', attempts: 5 }, () => {
  console.log('taken')
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2500)
  console.log('late')
})`

/** What every driver must do. */
export function queueContract(env) {
  const counts = async (queue) => (await queue.status())[0]

  it('gives a job the payload that it was sent, in a context of its own', async () => {
    const { boot } = await queueApp(env())
    const seen = []
    const Echo = defineJob(
      { name: 'echo' },
      (payload, job) =>
        void seen.push([payload, Context.get(Locale), Context.get(RequestId) === job.id]),
    )
    const { queue, worker } = await boot([Echo])
    const payloads = [
      { at: new Date(7), big: 2n ** 70n, set: new Set([1]), bytes: Buffer.from([0]) },
      'a\0"\\é\ud800😀',
      undefined,
      null,
      'x'.repeat(900_000),
    ]
    for (const payload of payloads)
      await Context.with(Locale, 'fr', () => queue.dispatch(Echo, payload))
    await worker.drain({ concurrency: 1 })
    expect(seen).toEqual(payloads.map((payload) => [payload, 'fr', true]))
  })

  it('orders by priority and then by age, and honours delays and queue names', async () => {
    const { boot } = await queueApp(env(), { settings: { queues: { slow: {} } } })
    const seen = []
    const Note = defineJob({ name: 'note' }, (text) => void seen.push(text))
    const { queue, worker } = await boot([Note])
    const options = {
      low: { priority: -5 },
      first: {},
      second: {},
      high: { priority: 9 },
      never: { delay: '1h', priority: 99 },
      other: { queue: 'slow' },
    }
    for (const [text, one] of Object.entries(options)) await queue.dispatch(Note, text, one)
    expect(await counts(queue)).toEqual({
      queue: 'default',
      waiting: 4,
      delayed: 1,
      active: 0,
      failed: 0,
    })
    await worker.drain({ concurrency: 1, queues: ['default'] })
    expect(seen).toEqual(['high', 'first', 'second', 'low'])
    await worker.start()
    const before = Date.now()
    await queue.dispatch(Note, 'soon', { delay: '300ms' })
    await eventually(() => expect(seen.slice(4).toSorted()).toEqual(['other', 'soon']))
    expect(Date.now() - before).toBeGreaterThanOrEqual(290)
  })

  it('has a job if and only if its transaction commits', async () => {
    const { boot } = await queueApp(env())
    const seen = []
    const Note = defineJob({ name: 'note' }, (text) => void seen.push(text))
    const { db, queue, worker } = await boot([Note])
    const undone = (options) =>
      db
        .transaction(
          () => queue.dispatch(Note, 'undone').then(() => Promise.reject(new Error())),
          options,
        )
        .catch(() => {})
    await worker.start()
    await undone()
    await db.transaction(async () => {
      await queue.dispatch(Note, 'kept')
      await undone({ savepoint: true })
      await sleep(150)
      expect(seen).toEqual([])
    })
    await worker.drain()
    expect(seen).toEqual(['kept'])
  })

  it('retries with backoff, keeps what failed, and runs it again on request', async () => {
    const { boot, tenon, log } = await queueApp(env())
    const times = []
    let mended = false
    const Flaky = defineJob({ name: 'flaky', attempts: 3, backoff: '60ms' }, () => {
      times.push(Date.now())
      if (!mended) throw Object.assign(new Error('no\0 luck'), { token: 'canary' })
    })
    const Hopeless = defineJob({ name: 'hopeless', attempts: 9 }, (_, job) =>
      job.fail('no such order'),
    )
    const { queue, worker } = await boot([Flaky, Hopeless])
    const id = await queue.dispatch(Flaky, { secret: 'canary' })
    await queue.dispatch(Hopeless)
    await worker.start()
    await eventually(async () => expect((await counts(queue)).failed).toBe(2))
    expect([times.length, times[1] - times[0] >= 55, times[2] - times[1] >= 115]).toEqual([
      3,
      true,
      true,
    ])
    const failed = JSON.parse((await tenon('queue:failed', '--json').finished).stdout)
    expect(failed).toMatchObject([
      { id, name: 'flaky', attempts: 3, error: expect.stringContaining('luck') },
      { attempts: 1 },
    ])
    expect(JSON.stringify(failed) + log()).not.toContain('canary')
    mended = true
    expect((await tenon('queue:retry', id).finished).stdout).toContain('Queued 1 failed job')
    await worker.drain()
    expect([
      times.length,
      await queue.retry([id]),
      await queue.prune('1h'),
      await queue.prune('0s'),
    ]).toEqual([4, 0, 0, 1])
  })

  it('counts attempts beyond 255', async () => {
    const { boot } = await queueApp(env())
    let last = 0
    const Stubborn = defineJob(
      { name: 'stubborn', attempts: 260, backoff: '0s' },
      (_, { attempt }) => {
        if ((last = attempt) < 258) throw new Error('again')
      },
    )
    const { queue, worker } = await boot([Stubborn])
    await queue.dispatch(Stubborn)
    await worker.start()
    await eventually(() => expect(last).toBe(258))
  })

  it('ends an attempt at its timeout, and tells the job', async () => {
    const { boot } = await queueApp(env())
    const seen = []
    class Slow extends defineJob({ name: 'unused' }, () => {}) {}
    const Stuck = defineJob({ name: 'stuck', attempts: 1, timeout: '50ms' }, (_, { signal }) => {
      signal.onabort = () => seen.push(signal.reason.code)
      return new Promise(() => {})
    })
    Stuck.prototype.failed = (payload) => seen.push(payload)
    const { queue, worker } = await boot([Stuck])
    await queue.dispatch(Stuck, 7)
    await worker.drain()
    expect([seen, (await queue.failed())[0].error]).toEqual([
      ['TENON_JOB_TIMEOUT', 7],
      expect.stringContaining('longer than 50ms'),
    ])
    await expect(queue.dispatch(Slow)).rejects.toThrow("not one of this app's jobs")
  })

  it('drops a duplicate until the first has ended', async () => {
    const { boot } = await queueApp(env())
    const seen = []
    const Once = defineJob({ name: 'once', attempts: 1, unique: ({ id }) => id }, ({ id }) => {
      if (seen.push(id) && id === 2) throw new Error('failed')
    })
    const { queue, worker } = await boot([Once])
    for (const round of [1, 2]) {
      const ids = await Promise.all([1, 1, 1, 2, 2].map((id) => queue.dispatch(Once, { id })))
      expect(ids.filter(Boolean)).toHaveLength(2)
      await worker.drain()
      expect(seen).toHaveLength(2 * round)
    }
  })

  it('runs each job once on eight workers, within their concurrency', async () => {
    const { boot, log } = await queueApp(env(), { settings: { concurrency: 3 } })
    const seen = []
    const running = new Map()
    let most = 0
    const Count = defineJob({ name: 'count' }, async (n, _, container) => {
      running.set(container, (running.get(container) ?? 0) + 1)
      most = Math.max(most, running.get(container))
      await sleep(n % 3)
      seen.push(n)
      running.set(container, running.get(container) - 1)
    })
    const apps = []
    for (const _ of range(8)) apps.push(await boot([Count]))
    await Promise.all(apps.map(({ worker }) => worker.start()))
    await Promise.all(
      apps.map(async ({ queue }, index) => {
        for (const n of range(40)) await queue.dispatch(Count, index * 40 + n)
      }),
    )
    await apps[0].worker.drain()
    expect([seen.toSorted((a, b) => a - b), most <= 3, log()]).toEqual([range(320), true, ''])
  })

  it('renews the lease of a long job, and puts it back if shutdown cannot wait', async () => {
    const { boot } = await queueApp(env(), { settings: { lease: '900ms' } })
    const attempts = []
    const Long = defineJob(
      { name: 'long', attempts: 1 },
      (_, { attempt, signal }) => attempts.push(attempt) > 1 || sleep(60_000, 0, { signal }),
    )
    const [first, second] = [
      await boot([Long], { lifecycle: { timeout: '1500ms' } }),
      await boot([Long]),
    ]
    await first.queue.dispatch(Long)
    await first.worker.start()
    await eventually(() => expect(attempts).toEqual([1]))
    await second.worker.start()
    await sleep(1800)
    expect(attempts).toEqual([1])
    await first.app.close()
    await eventually(() => expect(attempts).toEqual([1, 1]))
  })

  it('costs no job an attempt when it stops in the middle of a backlog', async () => {
    const { boot, log } = await queueApp(env())
    const seen = []
    let onJob
    const Count = defineJob({ name: 'count', attempts: 1 }, (n) => {
      if (seen.push(n) % 15 === 0) onJob()
    })
    const { queue, worker } = await boot([Count])
    for (const n of range(120)) await queue.dispatch(Count, n)

    for (const _ of range(3)) {
      const busy = new Promise((resolve) => (onJob = resolve))
      await worker.start()
      await busy
      await worker.stop()
      expect(await counts(queue)).toMatchObject({ waiting: 120 - seen.length, active: 0 })
    }
    await worker.drain()

    expect([seen.toSorted((a, b) => a - b), log()]).toEqual([range(120), ''])
  })

  it('fails a job that kills every worker, after its attempts', async () => {
    const { boot, tenon } = await queueApp(env(), {
      files: { 'app/jobs.js': SPINNING },
      settings: { lease: '300ms' },
    })
    const { app, queue } = await boot()
    await queue.dispatch((await app.import('app/jobs')).Deadly)
    const codes = []
    for (const _ of range(3)) codes.push((await tenon('queue:work', '--until-empty').finished).code)
    expect([codes, await queue.failed()]).toMatchObject([
      [9, 9, 0],
      [{ attempts: 2, error: expect.stringContaining('worker ended') }],
    ])
  })

  it("keeps the current holder's outcome when an earlier one finishes late", async () => {
    const { boot, tenon } = await queueApp(env(), {
      files: { 'app/jobs.js': SPINNING },
      settings: { lease: '400ms' },
    })
    const late = tenon('queue:work')
    await late.waitFor(/Running/)
    let finish
    const Blocking = defineJob({ name: 'blocking', attempts: 5 }, (_, job) =>
      new Promise((done) => (finish = done)).then(() => job.fail('the holder decides')),
    )
    const { queue, worker } = await boot([Blocking], {
      annotations: { scan: { paths: replace([]) } },
    })
    await queue.dispatch(Blocking)
    await late.waitFor(/taken/)
    await worker.start()
    await late.waitFor(/late/)
    late.child.kill('SIGTERM')
    expect((await late.finished).code).toBe(0)
    finish()
    await eventually(async () =>
      expect(await queue.failed()).toMatchObject([
        { error: expect.stringContaining('the holder decides') },
      ]),
    )
  })

  it('keeps a job whose class is gone, and runs queued listeners', async () => {
    const { boot } = await queueApp(env())
    class Paid {
      constructor(readonly at) {}
    }
    const seen = []
    @QueuedListener(Paid)
    class Thank {
      handle(event) {
        seen.push(event)
      }
    }
    const Old = defineJob({ name: 'old' }, () => {})
    await (await boot([Old])).queue.dispatch(Old)
    const { app, queue, worker } = await boot([Thank])
    await app.container.get(EventDispatcher).dispatch(new Paid(new Date(5)))
    expect(seen).toEqual([])
    await worker.drain()
    expect(seen).toStrictEqual([new Paid(new Date(5))])
    expect(await queue.failed()).toMatchObject([
      { name: 'old', error: expect.stringContaining('has no job "old"') },
    ])
  })
}
