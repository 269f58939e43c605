import { ConstantFrequency, Frequency } from '@tenonjs/pool'
import { expect, test, vi } from 'vitest'
import { pass, setUp, useFakeTime, type Connection } from './set-up.js'

useFakeTime()

test('idle connections close after maxIdleTime, down to the minimum', async () => {
  const { pool, fill } = setUp({ minConnections: 2, frequency: false })
  await fill(5)
  await pass(59_000)
  expect(pool.stats().total).toBe(5)
  await pass(600_000)
  expect(pool.stats().total).toBe(2)
})

test('light traffic does not keep the surplus alive', async () => {
  const { pool, fill } = setUp({ minConnections: 0, frequency: false })
  await fill(5)
  for (let second = 0; second < 70; second++) await pool.use(() => {}).then(() => pass(1000))
  expect(pool.stats().total).toBe(1)
})

test('a heartbeat is not use: with no traffic the pool still shrinks', async () => {
  const validate = vi.fn(async () => true)
  const { pool, fill } = setUp({ heartbeat: '1s', validate, frequency: false })
  await fill(4)
  await pass(3000)
  expect(validate).toHaveBeenCalledTimes(12)
  await pass(65_000)
  expect(pool.stats()).toMatchObject({ total: 1, leases: 4 })
})

test('a heartbeat closes broken connections, and replaces those of the minimum', async () => {
  const ping = ({ broken }: Connection) => !broken
  const { pool, fill, closed, create, warnings } = setUp({ heartbeat: '1s', ping })
  for (const connection of await fill(3)) connection.broken = true
  await pass(1000)
  expect([closed, pool.stats().total]).toEqual([[1, 2, 3], 1])
  await pool.use((connection) => (connection.broken = true))
  create.mockRejectedValue(new Error('refused'))
  await pass(5000)
  expect(warnings).toEqual([expect.stringContaining('could not connect: refused')])
})

test('nobody gets a connection while it is being pinged', async () => {
  const ping = () => new Promise((resolve) => setTimeout(resolve, 500))
  const { pool, fill } = setUp({ maxConnections: 1, maxWaiting: 0, heartbeat: '1s', ping })
  await fill(1)
  await pass(1000)
  const lease = pool.get()
  await pass(499)
  expect(pool.stats().inUse).toBe(0)
  await pass(1)
  expect((await lease).connection.id).toBe(1)
})

test('flush() closes idle connections, oldest first, and counts leased ones for the minimum', async () => {
  const { pool, fill, closed } = setUp({ minConnections: 2 })
  await fill(5)
  await pool.get()
  await pool.flush({ idleFor: '1s' })
  await pool.flush({ limit: 1 })
  expect(closed).toEqual([1])
  await pool.flush()
  expect(closed).toEqual([1, 2, 3])
  await expect(pool.flush({ limit: -1 })).rejects.toThrow('limit must be')
})

test.each([
  [49, 1],
  [50, 4],
])('Frequency: %i leases in 10 s leave %i of 4 connections', async (leases, left) => {
  const { pool, fill } = setUp({ maxIdleTime: '1h' })
  await fill(4)
  for (let window = 0; window < 6; window++) {
    expect(pool.stats().total).toBe(4)
    for (let n = 0; n < leases; n++) await pool.use(() => {})
    await pass(10_000)
  }
  expect(pool.stats().total).toBe(left)
})

test('Frequency flushes at most once an interval, and one instance serves many pools', async () => {
  const frequency = new Frequency({ window: '1s', threshold: 100, interval: '5s' })
  const [first, second] = [setUp({ frequency }), setUp({ frequency })]
  await first.fill(3)
  await pass(2000)
  await second.fill(3)
  await pass(3000)
  expect([first.pool.stats().total, second.pool.stats().total]).toEqual([1, 3])
  await first.fill(3)
  await pass(4999)
  expect([first.pool.stats().total, second.pool.stats().total]).toEqual([3, 1])
})

test('ConstantFrequency closes one unused connection each interval', async () => {
  const { pool, fill } = setUp({ frequency: new ConstantFrequency() })
  await fill(3)
  const totals = []
  for (const _ of [1, 2, 3]) totals.push(await pass(10_000).then(() => pool.stats().total))
  expect(totals).toEqual([2, 1, 1])
})

test('close() leaves no timer', async () => {
  const { pool, fill } = setUp({ heartbeat: '1s' })
  await fill(2)
  await pool.close()
  expect(vi.getTimerCount()).toBe(0)
})
