import { randomBytes } from 'node:crypto'
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { inspect } from 'node:util'
import { installed } from '@tenonjs-internal/test-support/installed'
import { startMariadb } from '@tenonjs-internal/test-support/mariadb-server'
import { startPostgres } from '@tenonjs-internal/test-support/postgres-server'
import { startRedis } from '@tenonjs-internal/test-support/redis-server'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import {
  runTenon,
  serveTenon,
  startProcess,
  tenonBin,
} from '@tenonjs-internal/test-support/tenon-process'
import { Cache } from '@tenonjs/cache'
import { createApp } from '@tenonjs/core'
import { Database, sql } from '@tenonjs/database'
import { RateLimiter } from '@tenonjs/middleware'
import { Redis } from '@tenonjs/redis'
import { session } from '@tenonjs/session'
import axios from 'axios'
import got from 'got'
import { Redis as IoRedis } from 'ioredis'
import mysql from 'mysql2/promise'
import pg from 'pg'
import { describe, expect, onTestFinished, test, vi } from 'vitest'

// Sent as value, key, id and password. Only lowercase letters and digits, so no escaping hides it.
const CANARY = `canary${randomBytes(4).toString('hex')}`
const PACKAGES = ['http-message', 'http-server', 'middleware']
const ROUTES = `
import { currentContainer } from '@tenonjs/core'
const run = async () => (await currentContainer().get('work')(), 'done')
export default (router) => {
  router.get('/run', run)
  router.get('/with', run, { middleware: currentContainer().get('config').get('routeMiddleware') })
}`

type Work = () => unknown

/** A serving app that runs any work inside a request. When the test ends, its log is searched. */
async function serve(packages: string[], config = {}, env = {}) {
  const { path } = tempApp({ 'config/routes.js': ROUTES }, { packages: [...PACKAGES, ...packages] })
  const lines: string[] = []
  const secrets = [CANARY]
  const onWarning = (warning: Error) => lines.push(inspect(warning))
  process.on('warning', onWarning)
  const logger = { level: 'trace', destination: { write: (line: string) => lines.push(line) } }
  const app = await createApp({
    basePath: path,
    env: { PORT: '0', HOST: '127.0.0.1', ...env },
    config: { logger, routeMiddleware: [], ...config },
  })
  onTestFinished(async () => {
    await app.close().catch(() => {})
    process.off('warning', onWarning)
    // Each with the text before it, which shows where it came from.
    const leaks = lines.join('').match(new RegExp(`[^{]{0,120}?(${secrets.join('|')})`, 'g'))
    expect(leaks && [...new Set(leaks)]).toBeNull()
  })
  const [address] = await app.start()

  async function run(work: Work, route = '/run', headers = {}) {
    app.container.instance('work', work)
    const response = await fetch(address.url + route, { headers })
    await response.arrayBuffer()
    return response
  }
  /** Runs each case, which must fail and be logged. */
  async function fail(cases: Record<string, Work>, route?: string, headers?: object) {
    for (const [name, work] of Object.entries(cases)) {
      const before = lines.length
      const { status } = await run(work, route, headers)
      expect.soft(status, name).toBeGreaterThanOrEqual(500)
      expect.soft(lines.length, name).toBeGreaterThan(before)
    }
  }
  /** For a store that hides some failures, or logs only the first: one line must come of them. */
  async function attempt(cases: Record<string, Work>, route?: string, headers?: object) {
    const before = lines.length
    for (const work of Object.values(cases)) await run(work, route, headers)
    await vi.waitFor(() => expect(lines.length).toBeGreaterThan(before), { timeout: 10_000 })
  }
  return { path, container: app.container, lines, secrets, run, fail, attempt }
}

async function started<Server extends { stop(): Promise<void> }>(starting: Promise<Server>) {
  const server = await starting
  onTestFinished(() => server.stop())
  return server
}

const withPassword = (url: string) => Object.assign(new URL(url), { password: CANARY }).href

async function sessionOf(app: Awaited<ReturnType<typeof serve>>) {
  const response = await app.run(() => session().put(CANARY, CANARY), '/with')
  expect(response.status).toBe(200)
  const cookie = response.headers.getSetCookie()[0].split(';')[0]
  app.secrets.push(cookie.split('=')[1])
  return { cookie }
}

const SESSION_WORK = {
  read: () => session().get(CANARY),
  write: () => session().put(CANARY, CANARY + Math.random()),
  regenerate: () => session().regenerate(),
  invalidate: () => session().invalidate(),
}

const cacheWork = (cache: Cache) => ({
  get: () => cache.get(CANARY),
  set: () => cache.set(CANARY, CANARY),
  add: () => cache.add(CANARY, CANARY),
  increment: () => cache.increment(CANARY),
  delete: () => cache.delete(CANARY),
  many: () => Promise.all([cache.getMany([CANARY]), cache.setMany({ [CANARY]: CANARY })]),
  remember: () => cache.remember(CANARY, '1m', () => CANARY),
  lock: () => cache.lock(CANARY, '1s').run(() => {}),
  clear: () => cache.clear(CANARY),
})

/** Puts `content`, or else a folder, in place of each file under a folder. */
function spoilFiles(folder: string, content?: string) {
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    const file = join(folder, name)
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) continue
    rmSync(file)
    if (content === undefined) mkdirSync(join(file, 'inner'), { recursive: true })
    else writeFileSync(file, content)
  }
}

describe.for([
  { name: 'SQLite', start: undefined, runs: true },
  { name: 'PostgreSQL', start: startPostgres, runs: installed('postgres') },
  { name: 'MariaDB', start: startMariadb, runs: installed('mariadb') },
])('$name', ({ name, start, runs }) => {
  test.runIf(runs)('queries, sessions and logins that fail', async () => {
    const server = start && (await started<any>(start()))
    const app = await serve(
      ['database', 'session'],
      { routeMiddleware: ['session'], session: { driver: 'database' } },
      { DATABASE_URL: server?.url ?? 'sqlite:canary.sqlite' },
    )
    const db = app.container.get(Database) as any
    const raw = (text: string) => sql.raw(text).execute(db)
    await raw(`create table users (id varchar(40) primary key, name varchar(20) not null,
      age integer check (age > 0), boss varchar(40), foreign key (boss) references users (id))`)
    await raw(`create table sessions (id varchar(40) primary key, payload text not null,
      digest varchar(64) not null, expires_at bigint not null)`)
    const insert = (row: object) => () =>
      db
        .insertInto('users')
        .values({ id: `2${CANARY}`, name: CANARY, ...row })
        .execute()
    await insert({ id: CANARY })()
    const byId = db.selectFrom('users').selectAll().where('id', '=', `no${CANARY}`)

    await app.fail({
      unique: insert({ id: CANARY }),
      'not null': insert({ name: null }),
      check: insert({ age: -1 }),
      'foreign key': insert({ boss: `no${CANARY}` }),
      'unknown column': insert({ missing: CANARY }),
      'no result': () => byId.executeTakeFirstOrThrow(),
      syntax: () => sql`select ${CANARY} ${CANARY} from where ${CANARY}`.execute(db),
      'syntax near a literal': () => sql`select 1 from ${sql.lit(CANARY)} 1 1`.execute(db),
      transaction: () => db.transaction(insert({ id: CANARY })),
      ...(server && {
        type: insert({ age: CANARY }),
        length: insert({ name: CANARY.repeat(3) }),
      }),
    })

    const headers = await sessionOf(app)
    await sql`update sessions set payload = ${`1:${CANARY}`}`.execute(db)
    await app.attempt(SESSION_WORK, '/with', headers)
    const second = await sessionOf(app)
    await raw('drop table sessions')
    await app.attempt(SESSION_WORK, '/with', second)
    if (!server) return

    await app.fail({
      'the driver itself': async () => {
        const client =
          name === 'PostgreSQL'
            ? new pg.Pool({ connectionString: server.url })
            : mysql.createPool(server.url)
        const query = `insert into users (id, name) values ('3${CANARY}', null)`
        await (client as any).query(query).finally(() => client.end())
      },
      password: async () => {
        const refused = new Database(withPassword(server.url))
        await sql`select 1`.execute(refused).finally(() => refused.close())
      },
      'a URL that is wrong': () =>
        sql`select 1`.execute(new Database(`${withPassword(server.url)}?sslmode=x&ssl-mode=x`)),
    })
    await server.kill()
    await app.fail({ down: insert({}) })
  })
})

describe.runIf(installed('redis'))('Redis', () => {
  async function serveOnRedis(packages: string[], config = {}) {
    const server = await started(startRedis({ password: CANARY }))
    const redis = { connections: { default: { timeout: '1s', connectTimeout: '1s' } } }
    const app = await serve(['redis', ...packages], { redis, ...config }, { REDIS_URL: server.url })
    const faults = async (check: () => Promise<void>) => {
      await server.command('config', 'set', 'maxmemory', 1)
      await check()
      await server.command('config', 'set', 'maxmemory', 0)
      await server.command('acl', 'setuser', 'default', 'resetkeys')
      await check()
      await server.kill()
      await check()
    }
    return { server, app, faults }
  }

  test('commands that fail', async () => {
    const { server, app, faults } = await serveOnRedis([])
    const redis = app.container.get(Redis) as any
    await redis.set(CANARY, CANARY)
    await app.fail({
      'wrong type': () => redis.lpush(CANARY, CANARY),
      'not a number': () => redis.incrby(CANARY, CANARY),
      syntax: () => redis.set(CANARY, CANARY, CANARY),
      'unknown command': () => redis.call('nothing', CANARY, CANARY),
      'unknown subcommand': () => redis.call('object', CANARY, CANARY),
      script: () => redis.eval('return redis.call("lpush", KEYS[1], ARGV[1])', 1, CANARY, CANARY),
      pipeline: () => redis.pipeline((batch) => batch.get(CANARY).lpush(CANARY, CANARY)),
      transaction: () => redis.transaction((batch) => batch.get(CANARY).lpush(CANARY, CANARY)),
      password: async () => {
        const refused = new Redis({ url: server.url.replace(CANARY, `no${CANARY}`), timeout: '1s' })
        await refused.get(CANARY).finally(() => refused.close())
      },
      'the driver itself': async () => {
        const client = new IoRedis(server.url)
        await client.lpush(CANARY, CANARY).finally(() => client.disconnect())
      },
    })
    server.freeze()
    await app.fail({ timeout: () => redis.get(CANARY) })
    server.thaw()
    await vi.waitFor(() => redis.ping(), { timeout: 20_000 })
    await faults(() => app.fail({ write: () => redis.set(CANARY, CANARY) }))
  })

  test.each(['redis', 'tiered'])('the %s cache', async (driver) => {
    const { server, app, faults } = await serveOnRedis(['cache'], { cache: { default: driver } })
    const cache = app.container.get(Cache)
    await server.command('set', `c:${CANARY}`, `t1|${CANARY}`)
    await app.attempt(cacheWork(cache))
    await server.command('del', `c:${CANARY}`)
    await server.command('lpush', `c:${CANARY}`, CANARY)
    await app.attempt(cacheWork(cache))
    await faults(() => app.attempt(cacheWork(cache)))
  })

  test('sessions', async () => {
    const config = { routeMiddleware: ['session'], session: { driver: 'redis', timeout: '1s' } }
    const { server, app, faults } = await serveOnRedis(['session'], config)
    const damaged = await sessionOf(app)
    await server.command('set', await server.command('randomkey'), `1:${CANARY}`)
    await app.attempt(SESSION_WORK, '/with', damaged)
    const headers = await sessionOf(app)
    await faults(() => app.attempt({ write: SESSION_WORK.write }, '/with', headers))
  })

  test.each(['memory', 'refuse'])('the throttle, with onStoreError: %s', async (onStoreError) => {
    for (const fault of ['refuses', 'is down']) {
      const { server, app } = await serveOnRedis([], {
        throttle: { driver: 'redis', onStoreError },
      })
      if (fault === 'is down') await server.kill()
      else await server.command('acl', 'setuser', 'default', 'resetkeys')
      const limiter = app.container.get(RateLimiter)
      await app.attempt({ count: () => limiter.attempt(CANARY, { limit: 1, window: '1m' }) })
    }
  })
})

test.each(['memory', 'file', 'context'])(
  'the %s cache, given what it cannot store',
  async (driver) => {
    const app = await serve(['cache'], { cache: { default: driver } })
    const cache = app.container.get(Cache)
    await app.fail({
      'not a number': async () => (await cache.set(CANARY, CANARY), cache.increment(CANARY)),
      'not data': () => cache.set(CANARY, { text: CANARY, work() {} }),
      'a held lock': () =>
        cache
          .lock(CANARY, '1m')
          .run(() => cache.lock(CANARY, '1m').run(() => {}, { wait: '10ms' })),
    })
  },
)

test('the file cache, on damaged files', async () => {
  const app = await serve(['cache'], { cache: { default: 'file' } })
  const cache = app.container.get(Cache)
  for (const content of [CANARY, undefined]) {
    await cache.set(CANARY, CANARY)
    spoilFiles(join(app.path, 'storage/cache'), content)
    await app.run(cacheWork(cache).get)
  }
  await app.attempt(cacheWork(cache))
})

test.each(['file', 'memory'])('%s sessions', async (driver) => {
  const app = await serve(['session'], { routeMiddleware: ['session'], session: { driver } })
  await app.attempt(
    {
      'too large': () => session().put(CANARY, CANARY.repeat(100_000)),
      'not data': () => session().put(CANARY, { text: CANARY, work() {} }),
      'not a list': () => session().push(CANARY, CANARY),
      'not a number': () => session().increment(CANARY),
    },
    '/with',
    await sessionOf(app),
  )
  if (driver === 'memory') return
  for (const content of [`1:${CANARY}`, undefined]) {
    const headers = await sessionOf(app)
    spoilFiles(join(app.path, 'storage/sessions'), content)
    for (const work of Object.values(SESSION_WORK)) await app.run(work, '/with', headers)
  }
  const headers = await sessionOf(app)
  rmSync(join(app.path, 'storage/sessions'), { recursive: true })
  writeFileSync(join(app.path, 'storage/sessions'), 'no folder')
  await app.attempt(SESSION_WORK, '/with', headers)
})

/** A server that answers with the canary, as an API that echoes a request does. */
async function startPeer() {
  const server = createServer((request, response) => {
    if (request.url!.startsWith('/reset')) return void request.socket.destroy()
    if (request.url!.startsWith('/hang')) return
    response.writeHead(request.url!.startsWith('/text') ? 200 : 401, {
      'set-cookie': `id=${CANARY}`,
    })
    response.end(CANARY)
  })
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => server.close().closeAllConnections())
  return `127.0.0.1:${(server.address() as AddressInfo).port}`
}

test('HTTP clients that fail', async () => {
  const [app, peer] = await Promise.all([serve([]), startPeer()])
  const headers = { authorization: `Bearer ${CANARY}` }
  const body = { password: CANARY }
  const clients = {
    axios: (url: string, timeout: number) =>
      axios.post(url, body, {
        headers,
        timeout,
        proxy: false,
        responseType: 'json',
        transitional: { silentJSONParsing: false },
      }),
    got: (url: string, timeout: number) =>
      got.post(url, { headers, json: body, timeout: { request: timeout } }).json(),
    fetch: async (url: string, timeout: number) => {
      const signal = AbortSignal.timeout(timeout)
      return (await fetch(url, { method: 'POST', headers, body: CANARY, signal })).json()
    },
  }
  for (const [name, send] of Object.entries(clients)) {
    await app.fail({
      [`${name}: refused`]: () => send(`http://${peer}/refuse?token=${CANARY}`, 30_000),
      [`${name}: login`]: () => send(`http://ada:${CANARY}@${peer}/refuse`, 30_000),
      [`${name}: not JSON`]: () => send(`http://${peer}/text?token=${CANARY}`, 30_000),
      [`${name}: reset`]: () => send(`http://${peer}/reset?token=${CANARY}`, 30_000),
      [`${name}: timeout`]: () => send(`http://${peer}/hang?token=${CANARY}`, 50),
      [`${name}: several`]: () =>
        Promise.any([1, 2].map(() => send(`http://${peer}/reset`, 30_000))),
    })
  }
  await app.fail({
    'a bad header': () => fetch(`http://${peer}/`, { headers: { authorization: `${CANARY}\nx` } }),
    'a thrown response': () =>
      clients
        .axios(`http://${peer}/refuse`, 30_000)
        .catch((error) => Promise.reject(error.response)),
  })
  expect(app.lines.join()).toContain('"status":401')
})

describe('the tenon command', () => {
  const REQUEST = `
    import axios from 'axios'
    const { CANARY, PEER } = process.env
    const request = () =>
      axios.post('http://' + PEER + '/refuse', { CANARY }, { headers: { authorization: CANARY }, proxy: false })`
  const appWith = (files: Record<string, string>) =>
    tempApp(files, { packages: [...PACKAGES, 'cli'], libraries: ['axios'] }).path

  test.each([
    ['a command that fails', '{ commands: [{ name: "go", handle: request }] }'],
    [
      'a rejection in a command',
      '{ commands: [{ name: "go", handle: () => new Promise(() => { setInterval(() => {}, 1000); request() }) }] }',
    ],
    [
      'a boot that fails',
      '{ commands: [{ name: "go", handle() {} }], providers: [class { boot() { return request() } }] }',
    ],
  ])('%s', async (_, config) => {
    const path = appWith({ 'config/config.js': `${REQUEST}\nexport default ${config}` })
    const { code, stdout, stderr } = await runTenon(path, ['go'], {
      CANARY,
      PEER: await startPeer(),
    })
    expect([code, stdout + stderr]).toEqual([1, expect.stringContaining('status code 401')])
    expect(stdout + stderr).not.toContain(CANARY)
  })

  test('an unhandled rejection while serving', async () => {
    const routes = `${REQUEST}\nexport default (router) => router.get('/', () => void request())`
    const running = await serveTenon(appWith({ 'config/routes.js': routes }), {
      CANARY,
      PEER: await startPeer(),
    })
    await fetch(running.url)
    await running.waitFor(/status code 401[^]*\n/)
    running.child.kill()
    await running.finished
    expect(running.output()).not.toContain(CANARY)
  })

  test('two workers write whole lines to one pipe', async () => {
    const config = `
      import { Logger, WorkerStarted } from '@tenonjs/core'
      import { writeFileSync, existsSync } from 'node:fs'
      import { setTimeout } from 'node:timers/promises'
      async function write({ app, index }) {
        writeFileSync('ready' + index, '')
        while (!existsSync('go')) await setTimeout(5)
        for (let n = 0; n < 300; n++) app.container.get(Logger).info('long', { text: 'x'.repeat(6000) })
        app.container.get(Logger).info('finished')
      }
      export default { server: { workers: 2 }, listeners: [{ event: WorkerStarted, handle: (event) => void write(event) }] }`
    const path = appWith({ 'config/config.js': config })
    // `cat` makes it a real pipe: Node gives its own children sockets, which take larger writes.
    const command = `"$0" "$1" start & echo $! > pid; wait`
    const running = startProcess(
      '/bin/sh',
      ['-c', `{ ${command}; } | cat`, process.execPath, tenonBin],
      path,
      { PORT: '0' },
    )
    await vi.waitFor(
      () => expect(readdirSync(path).filter((name) => name.startsWith('ready'))).toHaveLength(2),
      { timeout: 45_000 },
    )
    onTestFinished(async () => {
      process.kill(Number(readFileSync(join(path, 'pid'), 'utf8')))
      await running.finished
    })
    writeFileSync(join(path, 'go'), '')
    await running.waitFor(/"finished"[^]*"finished"/)
    const long = running
      .output()
      .split('\n')
      .filter((line) => line.includes('xxx'))
    expect(long.map((line) => JSON.parse(line).text.length)).toEqual(Array(600).fill(6000))
  })
})
