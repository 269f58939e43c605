import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { tableMigrations } from '@tenonjs-internal/test-support/component-tables'
import { installed } from '@tenonjs-internal/test-support/installed'
import { startMariadb } from '@tenonjs-internal/test-support/mariadb-server'
import { startPostgres } from '@tenonjs-internal/test-support/postgres-server'
import { startRedis } from '@tenonjs-internal/test-support/redis-server'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon, startTenon } from '@tenonjs-internal/test-support/tenon-process'
import { expect, onTestFinished, test } from 'vitest'

const JOBS = 5000
const PROCESSES = 3

// Each process dispatches its share of the numbers, and works. The table says what was committed,
// and the file what has run. Every tenth number is also dispatched, negated, and rolled back.
const LEDGER = `import { appendFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { Database, sql } from '@tenonjs/database'
import { defineJob, Queue, QueueWorker } from '@tenonjs/queue'

export const Enter = defineJob({ name: 'enter', attempts: 1000 }, async (number) => {
  await sleep(Math.abs(number) % 7)
  appendFileSync('ran.log', number + '\\n')
})

export class Ledger {
  static command = { name: 'ledger', arguments: { '<share>': '' } }
  static inject = [Database, Queue, QueueWorker]
  constructor(db, queue, worker) { Object.assign(this, { db, queue, worker }) }

  async handle({ args }) {
    const { db, queue } = this
    await this.worker.start()
    for (;;) {
      try {
        const { rows } = await sql\`select max(number) as last from ledger where number % ${PROCESSES} = \${Number(args.share)}\`.execute(db)
        for (let number = Number(rows[0].last ?? Number(args.share) - ${PROCESSES}) + ${PROCESSES}; number < ${JOBS}; number += ${PROCESSES}) {
          if (number % 10 === 1) await db.transaction(async () => { await queue.dispatch(Enter, -number); throw new Error() }).catch(() => {})
          await db.transaction(async () => {
            await queue.dispatch(Enter, number)
            await db.insertInto('ledger').values({ number }).execute()
          })
          await new Promise(setImmediate)
        }
        console.log('all dispatched')
        await sleep(600_000)
      } catch {
        await sleep(100)
      }
    }
  }
}`

const stores = [
  { name: 'SQLite', start: async () => undefined, env: () => ({}) },
  {
    name: 'PostgreSQL',
    needs: 'postgres',
    start: () => startPostgres(),
    env: ({ url }) => ({ DATABASE_URL: url }),
  },
  {
    name: 'MariaDB',
    needs: 'mariadb',
    start: () => startMariadb(),
    env: ({ url }) => ({ DATABASE_URL: url }),
  },
  {
    name: 'Redis',
    needs: 'redis',
    start: () => startRedis({ config: ['appendonly yes', 'appendfsync always'] }),
    env: ({ url }) => ({ QUEUE_DRIVER: 'redis', REDIS_URL: url }),
  },
].filter(({ needs }) => !needs || installed(needs))

test.each(stores)(
  '$name loses no job and runs none that was rolled back',
  { timeout: 300_000 },
  async (store) => {
    const server = await store.start()
    onTestFinished(() => server?.stop())
    const env = store.env(server)
    const app = tempApp(
      {
        ...(await tableMigrations('queue')),
        'database/migrations/1_ledger.js': `export const up = (db) => db.schema.createTable('ledger').addColumn('number', 'integer', (one) => one.primaryKey()).execute()`,
        'app/ledger.js': LEDGER,
        'config/config.js': `import { Ledger } from '../app/ledger.js'
        export default { commands: [Ledger], queue: { lease: '2s', pollInterval: '100ms' }, logger: { level: 'silent' } }`,
        'ran.log': '',
      },
      { packages: ['cli', 'database', 'redis', 'queue'] },
    )
    expect(await runTenon(app.path, ['migrate'], env)).toMatchObject({ code: 0 })
    const start = (share) => startTenon(app.path, ['ledger', String(share)], env)
    const processes = Array.from({ length: PROCESSES }, (_, share) => start(share))
    const ran = () =>
      readFileSync(join(app.path, 'ran.log'), 'utf8').split('\n').filter(Boolean).map(Number)

    // A kill after every 250 jobs or so, and the store's own crash half way.
    let [kills, restarted, seed] = [0, false, 17]
    const random = (below) => (seed = (seed * 48_271) % 2_147_483_647) % below
    for (let next = 100, done = 0; done < JOBS; done = new Set(ran()).size) {
      await sleep(20 + random(40))
      if (!restarted && done > JOBS / 2) restarted = (await server?.restart(), true)
      if (done < next) continue
      const share = random(PROCESSES)
      processes[share].child.kill('SIGKILL')
      await processes[share].finished
      processes[share] = start(share)
      kills++
      next = done + 150 + random(200)
    }
    const all = ran()
    console.log(`${store.name}: ${kills} kills, ${all.length - JOBS} jobs ran twice`)
    expect([...new Set(all)].toSorted((a, b) => a - b)).toEqual(
      Array.from({ length: JOBS }, (_, number) => number),
    )
    expect(kills).toBeGreaterThan(8)
  },
)
