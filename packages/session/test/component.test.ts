import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { repoRoot, tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon } from '@tenonjs-internal/test-support/tenon-process'
import { Logger } from '@tenonjs/contracts'
import { createApp } from '@tenonjs/core'
import { Database } from '@tenonjs/database'
import { Redis } from '@tenonjs/redis'
import {
  ConfigProvider,
  FileSessionStore,
  MemorySessionStore,
  SessionStore,
} from '@tenonjs/session'
import { DatabaseSessionStore } from '@tenonjs/session/database'
import { RedisSessionStore } from '@tenonjs/session/redis'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import published from '../publish/session.js'

const packages = ['session']

it.each([
  [() => new RedisSessionStore('redis://db.invalid' as never), 'getex() and eval()'],
  [() => new RedisSessionStore(new Redis(), { prefx: 's:' } as never), 'Did you mean "prefix"'],
  [() => new DatabaseSessionStore(undefined as never), 'must be a Database'],
  [() => new DatabaseSessionStore(new Database('sqlite::memory:'), 'a' as never), 'an object'],
])('a store refuses wrong arguments as it is made: %#', (make, message) => {
  expect(make).toThrow(message)
})

describe('the boot', () => {
  it.each([
    [{ driver: 'reddis' }, /UNKNOWN_DRIVER.*\n.*Did you mean "redis"/],
    [{ lifetime: 7200 }, /session\.lifetime.*duration/s],
    [{ cookie: { samesite: 'lax' } }, /Did you mean "sameSite"/],
    [{ cookie: { sameSite: 'none', secure: false } }, /TENON_SESSION_INVALID_COOKIE/],
    [{ table: "a'; drop" }, /session\.table/],
    [{ driver: 'mine', drivers: { mine: 'unbound' } }, /unbound/],
  ])('stops at %j', async (session, message) => {
    const basePath = tempApp({}, { packages }).path
    await expect(createApp({ basePath, config: { session } })).rejects.toThrow(message)
  })

  it.each(['redis', 'database'])('stops at an unknown %s connection', async (driver) => {
    const basePath = tempApp({}, { packages: [...packages, driver] }).path
    const config = { session: { driver, connection: 'other' } }
    await expect(createApp({ basePath, config })).rejects.toThrow(/connection.*"other"/)
  })

  it.each(['redis', 'database'])('says to install @tenonjs/%s', async (driver) => {
    const libraries = ['devalue', 'cookie'].map((name) => `node_modules/${name}`)
    const app = tempApp({}, { packages: ['session', 'support', 'context', 'http-message'] })
    // A copy, since the repository's own package can reach every optional peer.
    const copy = join(app.path, 'node_modules/@tenonjs/session')
    rmSync(copy)
    for (const part of ['package.json', 'dist', 'publish', ...libraries]) {
      const options = { recursive: true, dereference: true }
      cpSync(join(repoRoot, 'packages/session', part), join(copy, part), options)
    }
    expect((await runTenon(app.path, ['check'])).code).toBe(0)
    const { code, stderr } = await runTenon(app.path, ['check'], { SESSION_DRIVER: driver })
    expect([code, stderr]).toEqual([1, expect.stringContaining(`tenon add ${driver}`)])
  })
})

it('publishes the defaults', () => {
  expect(published).toEqual(ConfigProvider().session)
})

it('session:gc deletes expired sessions', async () => {
  const app = tempApp({}, { packages })
  const directory = join(app.path, 'storage/sessions')
  const store = new FileSessionStore({ path: directory })
  await store.swap('a'.repeat(40), undefined, 'expired', 1)
  await store.swap('b'.repeat(40), undefined, 'live', 3_600_000)
  expect((await runTenon(app.path, ['session:gc'])).stdout).toContain('Deleted 1 expired session.')
  expect(readdirSync(directory)).toEqual(['b'.repeat(40)])
})

it('session:table writes a TypeScript migration that compiles, runs and rolls back', async () => {
  const app = tempApp(
    { 'config/autoload/session.ts': "export default { table: 'visits' }" },
    { packages: [...packages, 'database'], typescript: true },
  )
  const tenon = (command: string) => runTenon(app.path, [command], { SESSION_DRIVER: 'database' })
  const [file] = /database\/migrations\/\d+_create_visits\.ts/.exec(
    (await tenon('session:table')).stdout,
  )!
  expect(readFileSync(join(app.path, file), 'utf8')).toContain("createTable('visits')")
  expect(await tenon('migrate')).toMatchObject({ code: 0 })
  expect((await tenon('session:gc')).stdout).toContain('Deleted 0 expired sessions.')
  expect(await tenon('migrate:rollback')).toMatchObject({ code: 0 })
})

it.each([
  ['memory', 2, 1],
  ['memory', 1, 0],
  ['file', 2, 0],
])('with %s sessions and %i workers, warns %i times', async (driver, workers, count) => {
  const basePath = tempApp({}, { packages: [...packages, 'http-server'] }).path
  const server = { workers, servers: { http: { port: 0 } } }
  const app = await createApp({ basePath, config: { session: { driver }, server } })
  onTestFinished(() => app.close())
  const warn = vi.spyOn(app.container.get(Logger), 'warn').mockImplementation(() => {})
  await app.start()
  expect(warn.mock.calls.filter(([text]) => text.includes('memory session store'))).toHaveLength(
    count,
  )
})

it('takes a function as a driver', async () => {
  const store = new MemorySessionStore()
  const session = { driver: 'mine', drivers: { mine: () => store } }
  const app = await createApp({ basePath: tempApp({}, { packages }).path, config: { session } })
  onTestFinished(() => app.close())
  expect(await app.container.getAsync(SessionStore)).toBe(store)
})
