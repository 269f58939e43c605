import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import { freePort } from '@tenonjs-internal/test-support/free-port'
import { tableMigrations } from '@tenonjs-internal/test-support/component-tables'
import { allDatabases } from '@tenonjs-internal/test-support/databases'
import { installed } from '@tenonjs-internal/test-support/installed'
import { startRedis } from '@tenonjs-internal/test-support/redis-server'
import { startTogether } from '@tenonjs-internal/test-support/start-together'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon, serveTenon, startTenon } from '@tenonjs-internal/test-support/tenon-process'
import { createApp } from '@tenonjs/core'
import { Database, Migrator } from '@tenonjs/database'
import { RedisManager } from '@tenonjs/redis'
import { Scheduler } from '@tenonjs/scheduler'
import { describe, expect, it, onTestFinished, vi } from 'vitest'

const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 15 })
const hasRedis = installed('redis')
const servers = startTogether(hasRedis ? { redis: () => startRedis() } : {})
const stores = [
  { name: 'files', packages: [], env: () => ({}) },
  ...allDatabases().map(({ name, url }) => ({
    name,
    packages: ['database'],
    env: () => ({ DATABASE_URL: url() }),
  })),
  ...(hasRedis
    ? [{ name: 'Redis', packages: ['redis'], env: () => ({ REDIS_URL: servers.redis.url }) }]
    : []),
]
let migrations

async function setUp({ packages, env } = stores[0]) {
  const hasTable = packages.includes('database')
  if (hasTable) migrations ??= await tableMigrations('scheduler')
  const folder = tempApp(hasTable ? migrations : {}, {
    packages: ['cli', 'scheduler', ...packages],
  })
  const lines = []
  const boot = async (...schedules) => {
    const logger = { format: 'json', destination: { write: (line) => lines.push(line) } }
    const app = await createApp({
      basePath: folder.path,
      env: env(),
      config: { logger, scheduler: { schedules, lease: '600ms' } },
    })
    onTestFinished(() => app.close())
    if (hasTable) await app.container.get(Migrator).migrate()
    return { app, scheduler: app.container.get(Scheduler) }
  }
  return { boot, folder, name: randomUUID(), log: () => lines.join('') }
}

describe.each(stores)('on $name', (store) => {
  it('runs each occurrence once among three processes', async () => {
    const { boot, name } = await setUp(store)
    const seen = []
    const entry = {
      name,
      every: '150ms',
      overlap: 'allow',
      handle: ({ scheduledAt }) => void seen.push(scheduledAt.getTime()),
    }
    for (const { scheduler } of [await boot(entry), await boot(entry), await boot(entry)])
      scheduler.start()
    await eventually(() => expect(seen.length).toBeGreaterThan(5))
    expect([new Set(seen).size, seen.filter((time) => time % 150)]).toEqual([seen.length, []])
  })

  it('skips and logs while a run outlasts its interval and its lease', async () => {
    const { boot, name, log } = await setUp(store)
    let runs = 0
    const entry = {
      name,
      every: '100ms',
      handle: ({ signal }) => ++runs && sleep(60_000, 0, { signal }).catch(() => {}),
    }
    const [first, second] = [await boot(entry), await boot(entry)]
    first.scheduler.start()
    await eventually(() => expect(runs).toBe(1))
    second.scheduler.start()
    await sleep(900)
    expect([runs, await second.scheduler.run(name), log().includes('was skipped')]).toEqual([
      1,
      false,
      true,
    ])
    await first.app.close()
    await eventually(() => expect(runs).toBe(2))
    expect(await second.scheduler.list()).toMatchObject([
      { lastResult: 'succeeded', lastRunAt: expect.any(Date) },
    ])
  })

  it('runs the next occurrence after a process dies in a run', async () => {
    const name = randomUUID()
    const config = `export default { lease: '300ms', schedules: [{ name: '${name}', every: '100ms', handle: () => process.exit(9) }] }`
    const { boot, folder } = await setUp(store)
    let runs = 0
    const { scheduler } = await boot({ name, every: '100ms', handle: () => runs++ })
    folder.write({ 'config/autoload/scheduler.js': config })
    expect((await startTenon(folder.path, ['schedule:work'], store.env()).finished).code).toBe(9)
    scheduler.start()
    await eventually(() => expect(runs).toBeGreaterThan(0))
  })

  it('makes up missed occurrences once, from a record in the first format', async () => {
    const { boot, name, folder } = await setUp(store)
    const seen = []
    const entries = ['run', 'skip'].map((missed) => ({
      name: `${name}-${missed}`,
      cron: '0 0 1 1 *',
      missed,
      handle: () => seen.push(missed),
    }))
    const apps = [await boot(...entries), await boot(...entries)]
    const { container } = apps[0].app
    for (const entry of entries) {
      if (store.name === 'files')
        folder.write({
          [`storage/schedules/${entry.name}.json`]: { version: 1, claimedUntil: 1e12 },
        })
      else if (store.name === 'Redis')
        await container
          .get(RedisManager)
          .connection()
          .hset(`schedule:1:{${entry.name}}`, 'claimedUntil', 1e12)
      else
        await container
          .get(Database)
          .insertInto('schedules')
          .values({ name: entry.name, claimed_until: 1e12 })
          .execute()
    }
    for (const { scheduler } of apps) scheduler.start()
    await eventually(() => expect(seen).toEqual(['run']))
    await sleep(200)
    expect(seen).toEqual(['run'])
  })
})

/** The runs in a span of time, as a process that restarts every ten minutes would find them. */
async function runsOf(cron, timezone, from, hours) {
  const { scheduler } = await (await setUp()).boot({ name: 'x', cron, timezone, handle() {} })
  const runs = new Set()
  const end = Date.parse(from) + hours * 3_600_000
  for (let now = Date.parse(from); now < end; now += 600_000) {
    const [{ nextRunAt }] = await scheduler.list(new Date(now))
    if (nextRunAt < end) runs.add(nextRunAt.toISOString().slice(8, 16))
  }
  return [...runs]
}

it.each([
  ['30 2 * * *', 'Europe/Berlin', '2027-03-27T12:00Z', 40, ['28T01:30', '29T00:30']],
  ['30 1 * * *', 'America/New_York', '2027-11-06T12:00Z', 44, ['07T05:30', '08T06:30']],
  ['0 2,3 * * *', 'Europe/Berlin', '2027-03-27T23:00Z', 6, ['28T01:00']],
  [
    '0 * * * *',
    'Europe/Berlin',
    '2027-10-30T22:30Z',
    4,
    ['30T23:00', '31T00:00', '31T01:00', '31T02:00'],
  ],
  ['15 2 * * *', 'Australia/Lord_Howe', '2027-10-02T12:00Z', 8, ['02T15:45']],
  ['30 0 9 * * MON', 'Asia/Kolkata', '2027-01-03T00:00Z', 48, ['04T03:30']],
])(
  'runs "%s" in %s once for each time on the clock',
  async (cron, timezone, from, hours, expected) => {
    expect(await runsOf(cron, timezone, from, hours)).toEqual(expected)
  },
)

it('stops the boot for every schedule that cannot run', async () => {
  const { boot } = await setUp()
  const entries = [
    { cron: '0 0 30 2 *' },
    { cron: '* * *' },
    { cron: '* * * * *', timezone: 'Mars/Base' },
    { every: '1ms' },
    {},
  ]
  const { message } = await boot(
    ...entries.map((entry, index) => ({ name: `s${index}`, handle() {}, ...entry })),
  ).catch((error) => error)
  for (const text of [
    's0 never runs',
    's1 is not valid',
    's2 is not valid',
    's3 runs every',
    's4 needs one',
  ])
    expect(message).toContain(text)
})

it('runs generated schedules in one of two workers, and says so', async () => {
  const app = tempApp(
    { 'config/autoload/server.ts': 'export default { workers: 2 }' },
    {
      packages: ['cli', 'scheduler', 'http-server'],
      typescript: true,
    },
  )
  await runTenon(app.path, ['gen:schedule', 'Prune'])
  app.write({
    'app/schedules/prune.ts': app
      .read('app/schedules/prune.ts')
      .replace('0 3 * * *', '* * * * * *'),
  })
  expect((await runTenon(app.path, ['schedule:run', 'Prune.run'])).stdout).toContain(
    'Ran Prune.run',
  )
  expect((await runTenon(app.path, ['schedule:list'])).stdout).toMatch(
    /Prune\.run.*\(UTC\).*\(succeeded\)/,
  )
  const server = await serveTenon(app.path)
  await server.waitFor(/Running a schedule[^]*Running a schedule/)
  expect(server.output().match(/run in one worker/g)).toHaveLength(1)
  server.child.kill('SIGTERM')
  expect((await server.finished).code).toBe(0)
}, 120_000)

it('prefers a database server that the config names to Redis', async () => {
  const { path } = tempApp({}, { packages: ['scheduler', 'database', 'redis'] })
  const database = { connections: { jobs: `postgres://127.0.0.1:${await freePort()}/app` } }
  const app = await createApp({
    basePath: path,
    env: { REDIS_URL: `redis://127.0.0.1:${await freePort()}`, DATABASE_URL: 'sqlite::memory:' },
    config: {
      database,
      scheduler: { connection: 'jobs', schedules: [{ name: 'a', every: '1h', handle() {} }] },
    },
  })
  onTestFinished(() => app.close())

  await expect(app.container.get(Scheduler).list()).rejects.toThrow('database.jobs')
})
