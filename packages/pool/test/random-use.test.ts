import { createPool, type Lease } from '@tenonjs/pool'
import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { pass, useFakeTime } from './set-up.js'

useFakeTime()

const ACTIONS = [
  'get',
  'get',
  'get',
  'release',
  'release',
  'destroy',
  'break',
  'outage',
  'flush',
  'tick',
  'wait',
] as const
const scenario = fc.record({
  max: fc.integer({ min: 1, max: 4 }),
  maxWaiting: fc.option(fc.nat(3), { nil: undefined }),
  delays: fc.array(fc.nat(8), { minLength: 1 }),
  steps: fc.array(fc.tuple(fc.constantFrom(...ACTIONS), fc.nat(30)), {
    maxLength: 80,
    size: 'max',
  }),
  closeAt: fc.nat(160),
})

test('random use never exceeds the maximum, shares a connection or loses a slot', async () => {
  const property = fc.asyncProperty(
    scenario,
    async ({ max, maxWaiting, delays, steps, closeAt }) => {
      const open = new Set<{ broken: boolean; held: boolean }>()
      const leases: { lease: Lease<unknown>; connection: { held: boolean }; ended: boolean }[] = []
      const faults: string[] = []
      let [down, sockets, calls, unsettled] = [false, 0, 0, 0]
      const lag = async () => {
        const ms = delays[calls++ % delays.length]!
        if (ms > 2) await new Promise((resolve) => setTimeout(resolve, ms))
      }
      const pool = createPool({
        maxConnections: max,
        maxWaiting,
        waitTimeout: '40ms',
        maxIdleTime: '60ms',
        heartbeat: '25ms',
        logger: { warn: () => {} },
        async create() {
          if (++sockets > max) faults.push('above the maximum')
          await lag()
          if (down) {
            sockets--
            throw new Error('down')
          }
          const connection = { broken: false, held: false }
          open.add(connection)
          return connection
        },
        async destroy(connection) {
          if (!open.delete(connection) || connection.held) faults.push('closed twice, or in use')
          await lag()
          sockets--
        },
        async validate(connection) {
          await lag()
          if (connection.held) faults.push('checked while in use')
          if (connection.broken) throw new Error('broken')
        },
      })
      const get = async () => {
        unsettled++
        try {
          const lease = await pool.get()
          const { connection } = lease
          if (connection.held || !open.has(connection)) faults.push('two holders, or closed')
          connection.held = true
          leases.push({ lease, connection, ended: false })
        } catch (error) {
          if (!(error as Error).message.startsWith('TENON_POOL_')) faults.push(String(error))
        }
        unsettled--
      }
      const end = (entry: (typeof leases)[number] | undefined, how: 'release' | 'destroy') => {
        if (!entry) return
        if (!entry.ended) entry.connection.held = false
        entry.ended = true
        entry.lease[how]()
      }
      const settle = async () => {
        await pass(200)
        for (const entry of leases) end(entry, 'release')
        await pass(100)
      }

      for (const [index, [action, n]] of steps.entries()) {
        if (index === closeAt) void pool.close()
        if (action === 'get') void get()
        else if (action === 'release' || action === 'destroy')
          end(leases.at(-1 - (n % (max + 1))), action)
        else if (action === 'break') Object.assign([...open][n % max] ?? {}, { broken: true })
        else if (action === 'outage') down = n % 3 === 0
        else if (action === 'flush') void pool.flush()
        else if (action === 'wait') await pass(n)
        else for (let turn = 0; turn < n; turn++) await Promise.resolve()
      }
      down = false
      await settle()
      if (closeAt >= steps.length) {
        for (let n = 0; n < max; n++) void get()
        await pass(100)
        expect(pool.stats()).toMatchObject({ inUse: max, total: max, waiting: 0 })
      }
      const closing = pool.close()
      await settle()
      await closing
      expect({ faults, sockets, unsettled, timers: vi.getTimerCount() }).toEqual({
        faults: [],
        sockets: 0,
        unsettled: 0,
        timers: 0,
      })
    },
  )
  await fc.assert(property, { seed: 20_250_101, numRuns: 300 })
})
