import { cpSync, readdirSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { inspect } from 'node:util'
import { installed } from '@tenonjs-internal/test-support/installed'
import { startMariadb } from '@tenonjs-internal/test-support/mariadb-server'
import { startPostgres } from '@tenonjs-internal/test-support/postgres-server'
import { startRedis, startRedisCluster } from '@tenonjs-internal/test-support/redis-server'
import { startTogether } from '@tenonjs-internal/test-support/start-together'
import { tempApp, type TempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon, serveTenon } from '@tenonjs-internal/test-support/tenon-process'
import type { Application } from '@tenonjs/contracts'
import { createApp } from '@tenonjs/core'
import { Database, sql } from '@tenonjs/database'
import { Redis } from '@tenonjs/redis'
import { MemorySessionStore, SessionManager, SessionStore } from '@tenonjs/session'
import { storeContract } from '@tenonjs/session/testing'
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest'
import { httpClient, ROUTES } from './http-client.js'
import { expectSamplesToOpen, sample, samplePath } from './samples.js'

interface Backend {
  /** The app's config for it. */
  config: object
  stop?(): Promise<void>
  /** Absent for a store that has no server to take down. */
  server?: { kill(): Promise<void>; restart(): Promise<void> }
}

const sqlBackend = (url: string) => ({ database: { connections: { default: { url } } } })
const redisBackend = (settings: object) => ({ redis: { connections: { default: settings } } })

async function sqlServer(start: typeof startPostgres | typeof startMariadb): Promise<Backend> {
  const server = await start()
  return { config: sqlBackend(server.url), server, stop: () => server.stop() }
}

const BACKENDS: [string, string, boolean, () => Promise<Backend>][] = [
  ['files', 'file', true, async () => ({ config: {} })],
  ['SQLite', 'database', true, async () => ({ config: sqlBackend('sqlite:storage/test.sqlite') })],
  ['PostgreSQL', 'database', installed('postgres'), () => sqlServer(startPostgres)],
  ['MariaDB', 'database', installed('mariadb'), () => sqlServer(startMariadb)],
  [
    'Redis',
    'redis',
    installed('redis'),
    async () => {
      const server = await startRedis({ config: ['appendonly yes'] })
      return { config: redisBackend({ url: server.url }), server, stop: () => server.stop() }
    },
  ],
  [
    'Redis Cluster',
    'redis',
    installed('redis'),
    async () => {
      const cluster = await startRedisCluster()
      const config = redisBackend({ url: cluster.nodes[0]!.url, cluster: true })
      return { config, stop: () => cluster.stop() }
    },
  ],
]

const SEEDERS: Record<string, (app: Application) => Promise<unknown>> = {
  async file(app) {
    const directory = join(app.paths.base, 'storage/sessions')
    cpSync(samplePath('file'), directory, { recursive: true })
    for (const id of readdirSync(samplePath('file'))) {
      utimesSync(join(directory, id), new Date(), new Date(Date.now() + 3_600_000))
    }
  },
  async redis(app) {
    for (const [key, value] of Object.entries<string>(JSON.parse(sample('redis.json')))) {
      await app.container.get(Redis).set(key, value)
    }
  },
  database: (app) =>
    (app.container.get(Database) as Database<any>)
      .insertInto('sessions')
      .values(JSON.parse(sample('database.json')))
      .execute(),
}

const execute = (app: Application, text: string) =>
  sql.raw(text).execute(app.container.get(Database).kysely)
const sqlBreaker = (change: string, undo: string) => async (app: Application) => {
  await execute(app, change)
  return () => execute(app, undo)
}

/** Each makes its store refuse, with an error that quotes what it was given, and returns the repair. */
const BREAKERS: Record<string, (app: Application, id: string) => Promise<() => Promise<unknown>>> =
  {
    async files(app) {
      const directory = join(app.paths.base, 'storage/sessions')
      renameSync(directory, `${directory}-away`)
      writeFileSync(directory, '')
      return async () => (rmSync(directory), renameSync(`${directory}-away`, directory))
    },
    SQLite: sqlBreaker(
      "create trigger no before insert on sessions begin select raise(abort, 'no'); end",
      'drop trigger no',
    ),
    PostgreSQL: sqlBreaker(
      'alter table sessions add constraint no check (false) not valid',
      'alter table sessions drop constraint no',
    ),
    MariaDB: sqlBreaker(
      'create trigger no before insert on sessions for each row set new.expires_at = new.payload',
      'drop trigger no',
    ),
    async Redis(app) {
      const redis = app.container.get(Redis)
      await redis.acl('SETUSER', 'default', 'resetkeys')
      return () => redis.acl('SETUSER', 'default', 'allkeys')
    },
  }

const range = (length: number) => Array.from({ length }, (_, n) => n)
const PATIENT = { timeout: 30_000, interval: 20 }

describe('memory', () => {
  const store = new MemorySessionStore()
  for (const { name, run } of storeContract({ create: () => store })) it(name, run)

  it('is held to a contract that a careless store fails', async () => {
    const careless: SessionStore = {
      read: (id, ttlMs) => store.read(id, ttlMs),
      swap: async (id, _expected, next, ttlMs) =>
        store.swap(id, await store.read(id, ttlMs), next, ttlMs),
    }
    const exact = storeContract({ create: () => careless }).find(({ name }) =>
      name.includes('exact match'),
    )!
    await expect(exact.run()).rejects.toThrow(/strictly equal/)
  })
})

const started = startTogether(
  Object.fromEntries(
    BACKENDS.flatMap(([label, , available, start]) => (available ? [[label, start] as const] : [])),
  ),
)

describe.for(BACKENDS)('%s', ([label, driver, available]) => {
  if (!available) return it.skip('needs its server')
  let backend: Backend
  let folder: TempApp
  let app: Application
  let store: SessionStore
  let url: string
  let queries = 0

  async function roundTrips() {
    if (driver === 'database') return queries
    const stats = await app.container.get(Redis).info('commandstats')
    const calls = [...stats.matchAll(/^cmdstat_(?!info)\S+?:calls=(\d+)/gm)]
    return calls.reduce((sum, [, count]) => sum + Number(count), 0)
  }

  beforeAll(async () => {
    backend = started[label]!
    const config = { ...backend.config, session: { driver }, logger: { level: 'fatal' } }
    const packages = ['http-message', 'http-server', 'middleware', 'session']
    folder = tempApp(
      {
        'config/routes.js': ROUTES,
        'config/config.js': `export default ${JSON.stringify(config)}`,
      },
      { packages: driver === 'file' ? packages : [...packages, driver], keep: true },
    )
    app = await createApp({
      basePath: folder.path,
      config: {
        server: { servers: { http: { host: '127.0.0.1', port: 0 } } },
        database: { connections: { default: { log: () => (queries += 1) } } },
      },
    })
    store = app.container.get(SessionStore)
    url = (await app.start())[0]!.url
  })

  afterAll(async () => {
    await app?.close()
    folder?.remove()
  })

  if (driver === 'database') {
    it('answers 503 until the migration from session:table has run', async () => {
      expect((await httpClient(url).fetch('/put/a/1')).status).toBe(503)
      expect((await runTenon(folder.path, ['session:table'])).stdout).toContain('create_sessions')
      expect(await runTenon(folder.path, ['migrate'])).toMatchObject({ code: 0 })
      expect((await httpClient(url).fetch('/put/a/1')).status).toBe(204)
    })
  }

  if (label === 'PostgreSQL' || label === 'MariaDB') {
    it('stays out of a transaction that rolls back', async () => {
      const id = 'd'.repeat(40)
      const rolledBack = app.container.get(Database).transaction(async () => {
        await store.swap(id, undefined, 'kept', 600_000)
        throw new Error('undo')
      })
      await expect(rolledBack).rejects.toThrow('undo')
      expect(await store.read(id, 600_000)).toBe('kept')
    })
  }

  for (const { name, run } of storeContract({ create: () => store })) it(name, run)

  if (['PostgreSQL', 'MariaDB', 'Redis'].includes(label)) {
    it('reads and moves the expiry in one round trip', async () => {
      const id = 'c'.repeat(40)
      await store.swap(id, undefined, 'a', 600_000)
      const before = await roundTrips()
      expect(await store.read(id, 7_200_000)).toBe('a')
      expect((await roundTrips()) - before).toBe(1)
    })
  }

  it('keeps ids and values out of the errors of a refused read and write', async ({ skip }) => {
    const id = 'e'.repeat(40)
    const repair = (await BREAKERS[label]?.(app, id)) ?? skip('the single Redis covers it')
    const manager = new SessionManager(store, { sweepInterval: false })
    const session = await manager.open(undefined)
    session.put('card', 'CANARY')
    const attempts = [manager.open(`tenon_session=${id}`), manager.save(session)]
    const results = await Promise.allSettled(attempts).finally(repair)
    // A constraint refuses only the write.
    expect(results[1]).toMatchObject({ reason: { status: 503 } })
    const printed = inspect(
      results.filter(({ status }) => status === 'rejected'),
      { depth: null },
    )
    expect(printed).not.toMatch(new RegExp(`CANARY|${id}|${session.getId()}`))
  })

  if (driver === 'database') {
    it('keeps its expiry when the time zone changes', async ({ onTestFinished }) => {
      onTestFinished(() => void vi.unstubAllEnvs())
      const zones = ['Pacific/Kiritimati', 'Pacific/Honolulu']
      for (const [n, zone] of zones.entries()) {
        const [live, expired] = [`${n}a`.repeat(20), `${n}b`.repeat(20)]
        vi.stubEnv('TZ', zone)
        await store.swap(live, undefined, 'live', 600_000)
        await store.swap(expired, undefined, 'expired', -600_000)
        vi.stubEnv('TZ', zones[1 - n])
        expect([await store.read(live, 600_000), await store.read(expired, 600_000)]).toEqual([
          'live',
          undefined,
        ])
      }
    })
  }

  it('opens the stored samples', async () => {
    await SEEDERS[driver]!(app)
    await expectSamplesToOpen(store)
  })

  it('keeps its guarantees across two processes', async () => {
    const other = await serveTenon(folder.path)
    const either = (n: number) => (n % 2 ? url : other.url)
    const browser = httpClient(url)

    await browser.fetch('/put/user/ada')
    const answers = await Promise.all(range(50).map((n) => browser.fetch(`${either(n)}/work/${n}`)))
    expect(answers.map(({ status }) => status)).toEqual(Array(50).fill(204))
    const { cart, list, count } = await browser.json('/all')
    expect([Object.keys(cart).length, count]).toEqual([50, 50])
    expect(list.toSorted((a: number, b: number) => a - b)).toEqual(range(50))

    for (const ending of ['regenerate', 'invalidate']) {
      const old = Object.assign(httpClient(url), { cookie: browser.cookie })
      const slow = browser.fetch(`${other.url}/slow`)
      await vi.waitUntil(async () => (await browser.json(`${other.url}/held`)).held, PATIENT)
      await browser.fetch(`/${ending}`)
      await browser.fetch(`${other.url}/release`)
      expect((await slow).cookies).toEqual([])
      expect(await old.json('/all')).toEqual({})
      const data = await browser.json(`${other.url}/all`)
      expect(data).toEqual(ending === 'regenerate' ? { user: 'ada', cart, list, count } : {})
    }

    await browser.fetch('/churn/1')
    const churn = range(40).map((n) => browser.fetch(`${other.url}/churn/${n % 2 ? 200_000 : 2}`))
    await Promise.any(churn)
    other.child.kill('SIGKILL')
    await Promise.allSettled(churn)
    expect((await browser.fetch('/put/after/kill')).status).toBe(204)
    const { text, size, after } = await browser.json('/all')
    expect([text.length, after]).toEqual([size, 'kill'])
  })

  it('answers 503 while it is down, and leaves the cookie alone', async ({ skip }) => {
    const server = backend.server ?? skip('it has no single server')
    const browser = httpClient(url)
    await browser.fetch('/put/user/ada')
    const slow = browser.fetch('/slow')
    await vi.waitUntil(async () => (await browser.json('/held')).held, PATIENT)
    // PostgreSQL and MariaDB have it on disk by now, and Redis in its append-only file.
    await server.kill()
    await browser.fetch('/release')
    const requests = [slow, browser.fetch('/all'), httpClient(url).fetch('/put/a/1')]
    for (const answer of await Promise.all(requests)) {
      expect(answer).toMatchObject({ status: 503, cookies: [] })
    }
    expect((await httpClient(url).fetch('/all')).status).toBe(200)
    await server.restart()
    await vi.waitFor(
      async () => expect(await browser.json('/all')).toEqual({ user: 'ada' }),
      PATIENT,
    )
  })
})
