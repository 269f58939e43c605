import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { createApp } from '@tenonjs/core'
import { Database, QueryError, Transactional } from '@tenonjs/database'
import {
  Bulkhead,
  CircuitBreaker,
  currentSignal,
  Fallback,
  Retry,
  retryPreset,
  Timeout,
} from '@tenonjs/retry'
import { expect, onTestFinished, test } from 'vitest'

async function boot(services, packages = []) {
  const app = await createApp({
    basePath: tempApp({}, { packages: ['retry', ...packages] }).path,
    config: { dependencies: services.map((provide) => ({ provide, useClass: provide })) },
    env: { DATABASE_URL: 'sqlite::memory:' },
  })
  onTestFinished(() => app.close())
  return app.container
}

const Quick = retryPreset({ backoff: '0ms' })

test('policies nest in one order, however they are written', async () => {
  class Rates {
    signals = []
    @Timeout('10ms')
    @Fallback('cached')
    @CircuitBreaker({ failures: 2 })
    @Quick({ attempts: 5 })
    fetch(_currency) {
      this.signals.push(currentSignal())
      return new Promise(() => {})
    }
    cached(error, currency) {
      return `${currency} after ${error.code}`
    }
  }
  const rates = (await boot([Rates])).get(Rates)
  expect(await rates.fetch('EUR')).toBe('EUR after TENON_CIRCUIT_OPEN')
  expect(rates.signals.map(({ reason }) => reason.summary)).toEqual(
    Array(2).fill('Rates.fetch took longer than 10ms'),
  )
  // Another app has circuits of its own.
  const other = (await boot([Rates])).get(Rates)
  await other.fetch('EUR')
  expect(other.signals).toHaveLength(2)
})

test('a call that timed out keeps its place in the bulkhead until it ends', async () => {
  class Reports {
    @Bulkhead({ concurrency: 1, maxWaiting: 0 })
    @Timeout('10ms')
    async build(work) {
      return work
    }
  }
  const reports = (await boot([Reports])).get(Reports)
  let finish
  const slow = new Promise((resolve) => (finish = resolve))
  await expect(reports.build(slow)).rejects.toThrow('TENON_CALL_TIMEOUT')
  await expect(reports.build(1)).rejects.toThrow('TENON_BULKHEAD_FULL')
  finish()
  await expect.poll(() => reports.build(2)).toBe(2)
})

test("a fallback can be another service's method, and a signal among the arguments ends the wait", async () => {
  class Backup {
    read(error, id) {
      return [error.message, id]
    }
  }
  class Users {
    @Retry({ attempts: 1, fallback: [Backup, 'read'] })
    async find(_id) {
      throw new Error('down')
    }
    @Retry({ backoff: '1h' })
    async list(_options) {
      throw new Error('down')
    }
  }
  const users = (await boot([Users])).get(Users)
  expect(await users.find(7)).toEqual(['down', 7])
  await expect(users.list({ signal: AbortSignal.timeout(20) })).rejects.toThrow('aborted')
})

test('a fallback that is no method stops the boot', async () => {
  class Users {
    @Retry({ fallback: 'cahced' })
    async find() {}
  }
  await expect(boot([Users])).rejects.toThrow('is Users.cahced, which is no method')
  expect(() => Timeout(5)).toThrow('invalid @Timeout limit')
})

class Ledger {
  static inject = [Database]
  attempts = 0
  constructor(db) {
    this.db = db
  }
  @Transactional()
  @Quick()
  async post(failures) {
    await this.db.kysely.insertInto('entries').values({ attempt: ++this.attempts }).execute()
    if (failures.length > 0) throw failures.shift()
  }
  @Quick()
  async badQuery() {
    this.attempts++
    await this.db.kysely.selectFrom('missing').selectAll().execute()
  }
  @Quick()
  async callOut() {
    if (++this.attempts < 2) throw new Error('down')
  }
  rows() {
    return this.db.kysely.selectFrom('entries').selectAll().execute()
  }
}

async function openLedger() {
  const ledger = (await boot([Ledger], ['database'])).get(Ledger)
  await ledger.db.kysely.schema.createTable('entries').addColumn('attempt', 'integer').execute()
  return ledger
}

const conflict = () => new QueryError('default', 'update', 'deadlock', { kind: 'conflict' })

test('round @Transactional, a conflict runs the whole transaction again', async () => {
  const ledger = await openLedger()
  await ledger.post([conflict(), conflict()])
  expect(await ledger.rows()).toEqual([{ attempt: 3 }])
})

test('inside a transaction that is lost, nothing is retried and the first error is kept', async () => {
  const ledger = await openLedger()
  const inside = (work) => ledger.db.transaction(work)
  for (const error of [conflict(), new Error('refused')]) {
    await expect(inside(() => ledger.post([error]))).rejects.toBe(error)
  }
  await expect(inside(() => ledger.badQuery())).rejects.toThrow('TENON_QUERY_FAILED')
  expect([ledger.attempts, await ledger.rows()]).toEqual([3, []])

  ledger.attempts = 0
  await inside(() => ledger.callOut())
  expect(ledger.attempts).toBe(2)
})
