import { Context } from '@tenonjs/context'
import { createPool, Pool, PoolExhaustedError } from '@tenonjs/pool'
import { expect, test, vi } from 'vitest'
import { failure, never, pass, setUp, useFakeTime } from './set-up.js'

useFakeTime()

test('opens nothing in advance, and reuses what it opened', async () => {
  const { pool, create } = setUp()
  await pass(100_000)
  expect(create).not.toHaveBeenCalled()
  for (const _ of [1, 2, 3]) expect(await pool.use(({ id }) => id)).toBe(1)
  expect(pool.stats()).toEqual({
    total: 1,
    idle: 1,
    inUse: 0,
    connecting: 0,
    waiting: 0,
    maxConnections: 10,
    leases: 3,
  })
})

test('a subclass needs only createConnection', async () => {
  const close = vi.fn()
  class Sockets extends Pool<{ close(): void }> {
    createConnection() {
      return { close }
    }
  }
  const pool = new Sockets()
  await pool.use(() => {})
  await pool[Symbol.asyncDispose]()
  expect([pool.name, close.mock.calls.length]).toEqual(['Sockets', 1])
})

test.each([0, undefined, 'same'])('any value can be a connection: %s', async (value) => {
  const pool = createPool({ create: () => value })
  const leases = await Promise.all([pool.get(), pool.get()])
  expect(leases.map((lease) => lease.connection)).toEqual([value, value])
  for (const lease of leases) lease.release()
  await pool.close()
  expect(pool.stats().total).toBe(0)
})

test('waiters are served in order, and a newcomer does not jump the queue', async () => {
  const { pool } = setUp({ maxConnections: 1 })
  const order: number[] = []
  const first = await pool.get()
  const waiters = [1, 2, 3].map((n) => pool.use(() => order.push(n)))
  first.release()
  await Promise.all([...waiters, pool.use(() => order.push(4))])
  expect(order).toEqual([1, 2, 3, 4])
})

test('each waiter fails after its own 3 s, with the name and the counts', async () => {
  const { pool, take } = setUp({ maxConnections: 2 })
  const [held] = await take(2)
  const early = failure(pool.get())
  await pass(2000)
  const [late, last] = [pool.get(), failure(pool.get())]
  await pass(999)
  expect(pool.stats().waiting).toBe(3)
  await pass(21)
  const error = await early
  expect(error).toBeInstanceOf(PoolExhaustedError)
  expect(error).toMatchObject({
    code: 'TENON_POOL_EXHAUSTED',
    pool: 'things',
    stats: { inUse: 2, waiting: 2 },
  })
  expect(error.message).toMatch(/"things".*3000ms\n.*2 of 2 connections in use/)
  held!.release()
  expect((await late).connection.id).toBe(1)
  await pass(1979)
  expect(pool.stats().waiting).toBe(1)
  await pass(21)
  expect(await last).toBeInstanceOf(PoolExhaustedError)
})

test('a queue that never empties keeps the right deadlines', async () => {
  const { pool } = setUp({ maxConnections: 1 })
  let [lease, next] = [await pool.get(), pool.get()]
  for (let round = 0; round < 3000; round++) {
    const after = pool.get()
    vi.advanceTimersByTime(2)
    lease.release()
    ;[lease, next] = [await next, after]
  }
  const outcome = failure(next)
  await pass(2997)
  expect(pool.stats().waiting).toBe(1)
  await pass(21)
  expect(await outcome).toBeInstanceOf(PoolExhaustedError)
})

test.each([0, 2])(
  'maxWaiting %i does not count callers who are being connected',
  async (maxWaiting) => {
    const { pool } = setUp({ maxConnections: 3, maxWaiting, create: never })
    for (let n = 0; n < 3 + maxWaiting; n++) void failure(pool.get())
    await expect(pool.get()).rejects.toThrow(`no more than ${maxWaiting} may wait`)
    await pass(0)
    expect(pool.stats()).toMatchObject({ connecting: 3, waiting: maxWaiting })
  },
)

test("a stale lease cannot release, destroy or reach the next holder's connection", async () => {
  const { pool, closed } = setUp({ maxConnections: 1 })
  const stale = await pool.get()
  stale.release()
  const holder = await pool.get()
  void failure(pool.get())
  stale.release()
  stale.destroy()
  await pass(0)
  expect(() => stale.connection).toThrow('TENON_LEASE_ENDED')
  expect([holder.connection.id, closed, pool.stats().waiting]).toEqual([1, [], 1])
})

test('use() keeps the connection after a throw, and disposal releases a lease', async () => {
  const { pool, closed } = setUp()
  await expect(pool.use(() => Promise.reject(new Error('mine')))).rejects.toThrow('mine')
  await (await pool.get())[Symbol.asyncDispose]()
  ;(await pool.get())[Symbol.dispose]()
  expect([pool.stats().idle, closed]).toEqual([1, []])
})

test('a forgotten lease is reclaimed with a warning, and its connection is never shared', async () => {
  const { pool, closed, warnings } = setUp({ maxConnections: 1 })
  const forgotten = await Context.run(() => pool.get())
  expect(await pool.use(({ id }) => id)).toBe(2)
  forgotten.release()
  expect([closed, pool.stats().idle]).toEqual([[1], 1])
  expect(warnings).toEqual([expect.stringMatching(/LEASE_FORGOTTEN.*"things"/)])
})

test('a waiter keeps its own request, not that of the one who released', async () => {
  const { pool, warnings } = setUp({ maxConnections: 1 })
  const [first, second] = [Context.open(), Context.open()]
  const held = await Context.enter(first, () => pool.get())
  const waiting = Context.enter(second, () => pool.get())
  Context.enter(first, () => held.release())
  await waiting
  await first.end()
  expect(warnings).toHaveLength(0)
  await second.end()
  expect(warnings).toHaveLength(1)
})

test('use() and a detached lease may outlive their request', async () => {
  const { pool, closed, warnings } = setUp()
  await Context.run(async () => {
    void pool.use(never)
    await Context.detach(() => pool.get())
  })
  expect([pool.stats().inUse, closed, warnings]).toEqual([2, [], []])
})

test('without a logger, warnings go to the process', async () => {
  const emit = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
  await Context.run(() => createPool({ create: () => ({}) }).get())
  expect(emit.mock.calls).toMatchObject([[{ code: 'TENON_LEASE_FORGOTTEN' }]])
  emit.mockRestore()
})

test.each<[object, string]>([
  [{ waitTimeout: 3000 }, 'waitTimeout must be a duration'],
  [{ heartbeat: '0s' }, 'heartbeat must be a duration above zero'],
  [{ maxConnections: 0 }, 'maxConnections must be a whole number from 1'],
  [{ minConnections: 11 }, 'must not be above maxConnections (10)'],
  [{ max_connections: 5 }, 'Did you mean "maxConnections"?'],
  [{ frequency: class {} }, 'an instance of Frequency'],
  [{ create: undefined }, 'create is required'],
])('refuses %j', (options, message) => {
  expect(() => createPool({ create: () => 1, ...options })).toThrow(message)
})

test('use() refuses work that is no function, before it connects', async () => {
  const pool = createPool({ create: () => ({}) })
  await expect(pool.use(undefined as never)).rejects.toThrow('invalid work for use()')
  expect(pool.stats().total).toBe(0)
})
