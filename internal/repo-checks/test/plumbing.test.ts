import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { setTimeout as sleep } from 'node:timers/promises'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { Context, EntryPoints, traced, traceHeaders } from '@tenonjs/context'
import { Logger, RequestId, WorkerBus } from '@tenonjs/contracts'
import { createApp } from '@tenonjs/core'
import { createDriver, importComponent, warnIfPerWorker } from '@tenonjs/support/component'
import { expect, onTestFinished, test, vi } from 'vitest'

async function boot(config = {}) {
  const logger = { warn: vi.fn(), error: vi.fn() }
  const dependencies = [{ provide: Logger, useValue: logger }]
  const app = await createApp({ basePath: tempApp().path, config: { ...config, dependencies } })
  onTestFinished(() => app.close().catch(() => {}))
  return { app, container: app.container, logger }
}

test('an entry point has its own context, id and scoped services', async () => {
  const { container } = await boot()
  container.scoped('basket', () => ({}))
  const look = () => [Context.get(RequestId), Context.get('outer'), container.get('basket')]
  const run = (id) => container.get(EntryPoints).run({ kind: 'job', name: 'a', id }, look)
  const [first, second] = await Context.with('outer', 1, () => Promise.all([run('7'), run()]))
  expect(first).toEqual(['7', undefined, {}])
  expect(second[0]).toMatch(/^[\da-f-]{36}$/)
  expect(second[2]).not.toBe(first[2])
})

test('shutdown tells an entry point, waits for it, and then refuses others', async () => {
  const { app, container } = await boot()
  const steps = []
  container.singleton('store', () => ({ dispose: () => steps.push('disposed') })).get('store')
  const entryPoints = container.get(EntryPoints)
  void entryPoints.run({ kind: 'job', name: 'slow' }, async (signal) => {
    await sleep(60_000, undefined, { signal }).catch(() => steps.push('told'))
    await sleep(20)
    steps.push('finished')
  })
  await app.close()
  expect(steps).toEqual(['told', 'finished', 'disposed'])
  await expect(entryPoints.run({ kind: 'job', name: 'late' }, () => 1)).rejects.toThrow(
    'TENON_APP_CLOSED',
  )
})

test('entry points are listed until they end, in whatever order they do', async () => {
  const entryPoints = new EntryPoints()
  const ends = new Map()
  for (const name of 'abcde') {
    let finish
    const work = new Promise((resolve) => (finish = resolve))
    const ended = entryPoints.run({ kind: 'job', name }, () => work)
    ends.set(name, () => (finish(), ended))
  }
  for (const name of 'bedac') {
    await ends.get(name)()
    ends.delete(name)
    expect(entryPoints.running.map((entry) => entry.name).toSorted()).toEqual([...ends.keys()])
  }
  await entryPoints.idle()
})

test('shutdown names an entry point that never ends', async () => {
  const { app, container } = await boot({ lifecycle: { timeout: '500ms' } })
  void container.get(EntryPoints).run({ kind: 'job', name: 'stuck' }, () => new Promise(() => {}))
  await expect(app.close()).rejects.toThrow('finishing job stuck took longer than 500ms')
})

test('with no workers, the bus delivers copies in order and logs a failing listener', async () => {
  const { container, logger } = await boot()
  const bus = container.get(WorkerBus)
  const heard = []
  bus.subscribe('news', () => Promise.reject(new Error('no')))
  const stop = bus.subscribe('news', (message) => heard.push(message))
  bus.publish('news', { at: new Date(0) })
  bus.publish('news', 2)
  bus.publish('other', 3)
  await expect.poll(() => logger.error.mock.calls.length).toBe(2)
  stop()
  bus.publish('news', 4)
  await expect.poll(() => logger.error.mock.calls.length).toBe(3)
  expect(heard).toEqual([{ at: '1970-01-01T00:00:00.000Z' }, 2])
  expect(() => bus.publish('news', 1n)).toThrow('cannot be written as JSON')
  expect(() => bus.publish('news', 'é'.repeat(600_000))).toThrow('over the limit of 1 MB')
})

test('a custom driver is a class, a token or a function', async () => {
  const { container } = await boot()
  class Store {
    constructor(options = 'none') {
      this.options = options
    }
  }
  container.instance('store', 'by token')
  expect(await createDriver(Store, container)).toBe(container.get(Store))
  expect(await createDriver(Store, container, { a: 1 })).toEqual({ options: { a: 1 } })
  expect(await createDriver('store', container)).toBe('by token')
  expect(await createDriver((...args) => args, container, 1)).toEqual([1, container])
})

test('a component that is importable but not in the app is missing', async () => {
  const { container } = await boot()
  const peer = { name: '@tenonjs/redis', neededBy: 'the store' }
  const load = () => import('@tenonjs/redis')
  await expect(importComponent(container, load, (it) => it.RedisManager, peer)).rejects.toThrow(
    /tenon add redis.*dontDiscover/,
  )
})

test.each([
  [1, []],
  [3, [['Each of the 3 workers has its own tally, so sums differ. Use Redis.', { workers: 3 }]]],
])('state in memory, with %i workers', async (workers, warnings) => {
  const { container, logger } = await boot({ server: { workers } })
  warnIfPerWorker(container, { name: 'tally', effect: 'sums differ', hint: 'Use Redis.' })
  expect(logger.warn.mock.calls).toEqual(warnings)
})

test('operations and entry points are announced, and trace headers come from a subscriber', async () => {
  const { container } = await boot()
  expect(traceHeaders()).toEqual({})
  const ended = []
  const watch = (message) => {
    const { operation, work } = message
    message.work = () =>
      work().catch((error) => {
        ended.push([operation, error.message])
        throw error
      })
  }
  const fill = (carrier) => (carrier.traceparent = 'parent')
  subscribe('tenon:operation', watch)
  onTestFinished(() => unsubscribe('tenon:operation', watch))
  subscribe('tenon:trace-headers', fill)
  onTestFinished(() => unsubscribe('tenon:trace-headers', fill))

  const job = { kind: 'job', name: 'a', headers: traceHeaders() }
  const mail = { kind: 'mail', name: 'smtp' }
  const work = () => traced(mail, () => Promise.reject(new Error('refused')))
  await expect(container.get(EntryPoints).run(job, work)).rejects.toThrow('refused')
  expect(ended).toEqual([
    [mail, 'refused'],
    [{ kind: 'job', name: 'a', headers: { traceparent: 'parent' }, entryPoint: true }, 'refused'],
  ])
})
