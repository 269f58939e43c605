import { expect, test } from 'vitest'
import { failure, never, pass, setUp, useFakeTime, type Connection } from './set-up.js'

useFakeTime()

const refused = new Error('refused')
const slowly = (ms: number) => () =>
  new Promise<Connection>((resolve) => setTimeout(resolve, ms, { id: 7, broken: false }))
const raise = () => {
  throw refused
}

test.each([raise, async () => raise()])(
  'each caller gets a failed connect at once, and nothing retries',
  async (fail) => {
    const { pool, create } = setUp({ maxConnections: 2, create: fail })
    const errors = await Promise.all([1, 2, 3, 4, 5].map(() => failure(pool.get())))
    for (const error of errors)
      expect(error).toMatchObject({ code: 'TENON_POOL_CONNECT_FAILED', cause: refused })
    expect(errors[0].message).toContain('"things" could not connect: refused')
    await pass(600_000)
    expect(create).toHaveBeenCalledTimes(5)
    create.mockImplementation(() => ({ id: 1, broken: false }))
    expect(await pool.use(({ id }) => id)).toBe(1)
  },
)

test('close() while connects fail: the caller gets the cause, and creation stops', async () => {
  const { pool, create } = setUp({ maxConnections: 1, create: () => slowly(5)().then(raise) })
  const outcomes = Promise.all([failure(pool.get()), failure(pool.get())])
  await pass(1)
  const closing = pool.close()
  await pass(4)
  await closing
  expect(await outcomes).toMatchObject([{ cause: refused }, { code: 'TENON_POOL_CLOSED' }])
  expect(create).toHaveBeenCalledTimes(1)
})

test('a slow connect is limited by connectTimeout, not by waitTimeout', async () => {
  const { pool } = setUp({ create: slowly(9000) })
  const lease = pool.get()
  await pass(9000)
  expect((await lease).connection.id).toBe(7)
})

test('a hung connect is aborted and frees its slot; if it arrives after all it is closed', async () => {
  const { pool, create, closed } = setUp({ maxConnections: 1, create: slowly(15_000) })
  const outcome = failure(pool.get())
  await pass(10_000)
  expect((await outcome).message).toMatch(/CONNECT_FAILED.*no answer within 10000ms/)
  expect(create.mock.calls[0]![0].aborted).toBe(true)
  create.mockImplementation(() => ({ id: 1, broken: false }))
  await pool.use(() => {})
  await pass(5000)
  expect([closed, pool.stats().total]).toEqual([[7], 1])
})

test.each<[string, () => unknown]>([
  ['gives false', () => false],
  ['resolves to false', async () => false],
  ['throws', raise],
  ['rejects', async () => raise()],
  ['hangs', never],
])('a connection is replaced if validate %s', async (_, verdict) => {
  const { pool, fill, take, closed } = setUp({
    maxConnections: 2,
    validate: ({ broken }) => !broken || verdict(),
  })
  for (const connection of await fill(2)) connection.broken = true
  const id = pool.use((connection) => connection.id)
  await pass(20_000)
  expect([await id, closed]).toEqual([3, [2, 1]])
  expect(await take(2)).toHaveLength(2)
})

test('a working idle connection is preferred to a new one', async () => {
  const { pool, fill, create } = setUp({ validate: ({ broken }) => !broken })
  ;(await fill(2))[1]!.broken = true
  expect(await pool.use(({ id }) => id)).toBe(1)
  expect(create).toHaveBeenCalledTimes(2)
})

test('a destroyed connection is replaced only once it has closed', async () => {
  const { pool, create } = setUp({ maxConnections: 1, maxWaiting: 0, destroy: slowly(100) })
  ;(await pool.get()).destroy()
  const next = pool.get()
  await pass(99)
  expect(create).toHaveBeenCalledTimes(1)
  await pass(1)
  expect((await next).connection.id).toBe(2)
})

test.each([raise, never])(
  'a destroy that fails or hangs is a warning, and loses no slot',
  async (destroy) => {
    const { pool, warnings } = setUp({ maxConnections: 1, destroy })
    ;(await pool.get()).destroy()
    await pass(10_000)
    expect(warnings).toEqual([expect.stringContaining('TENON_POOL_DESTROY_FAILED')])
    expect(await pool.use(({ id }) => id)).toBe(2)
  },
)

test('close() turns waiters away at once, and waits for leases', async () => {
  const { pool, closed, warnings } = setUp({ maxConnections: 1 })
  const lease = await pool.get()
  const waiter = failure(pool.get())
  const closing = pool.close()
  expect((await waiter).code).toBe('TENON_POOL_CLOSED')
  await expect(pool.get()).rejects.toThrow('TENON_POOL_CLOSED')
  await pass(4999)
  expect([lease.connection.id, closed]).toEqual([1, []])
  lease.release()
  await Promise.all([closing, pool.close()])
  expect([closed, warnings]).toEqual([[1], []])
})

test('close() has a deadline, for leases and for connects', async () => {
  const { pool, create, closed, warnings } = setUp()
  const lease = await pool.get()
  create.mockImplementation(never)
  const connecting = failure(pool.get())
  await pass(0)
  const closing = pool.close()
  await pass(5000)
  await closing
  lease.release()
  expect((await connecting).message).toContain('is closed')
  expect([closed, warnings]).toEqual([[1], [expect.stringMatching(/CLOSE_TIMEOUT.*1 in use/)]])
})
