import { join } from 'node:path'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { startProcess } from '@tenonjs-internal/test-support/tenon-process'
import { Context } from '@tenonjs/context'
import { createApp } from '@tenonjs/core'
import { ConstantFrequency, Frequency, Pool, PoolFactory } from '@tenonjs/pool'
import { expect, onTestFinished, test, vi } from 'vitest'
import { setUp } from './set-up.js'

async function boot(config = {}) {
  const app = await createApp({ basePath: tempApp({}, { packages: ['pool'] }).path, config })
  onTestFinished(() => app.close())
  return app
}

test('the factory keeps one pool for each name, and closes them with the app', async () => {
  const app = await boot()
  const factory = app.container.get(PoolFactory)
  const close = vi.fn()
  const pool = factory.get('mail', () => ({ close }), { maxConnections: 50 })
  await pool.use(() => {})
  expect(factory.get('mail', () => ({}))).toBe(pool)
  expect([pool.name, pool.stats().maxConnections]).toEqual(['mail', 50])
  await app.close()
  expect(close).toHaveBeenCalledOnce()
  expect(() => factory.get('late', () => ({}))).toThrow('TENON_POOL_CLOSED')
})

class Sockets extends Pool<object> {
  createConnection() {
    return {}
  }
}

test('dependencies replace the shrink policy', async () => {
  const watch = vi.spyOn(ConstantFrequency.prototype, 'watch')
  const app = await boot({ dependencies: [{ provide: Frequency, useClass: ConstantFrequency }] })
  const pools = [app.container.get(PoolFactory).get('mail', () => ({})), app.container.get(Sockets)]
  for (const pool of pools) await pool.use(() => {})
  expect(watch.mock.calls.map(([pool]) => pools.indexOf(pool as never))).toEqual([0, 1])
  await app.close()
  await expect(pools[1]!.get()).rejects.toThrow('TENON_POOL_CLOSED')
})

test('connects and timers run outside the request that caused them', async () => {
  const scopes = new Map<string, unknown>()
  const note = (step: string) => () => void scopes.set(step, Context.current())
  const { pool } = setUp({
    heartbeat: '5ms',
    create: () => note('create')() ?? { id: 1, broken: false },
    ping: note('ping'),
  })
  await Context.run(() => pool.use(() => {}))
  await vi.waitFor(() => expect(scopes.size).toBe(2), { timeout: 30_000 })
  expect([...scopes.values()]).toEqual([undefined, undefined])
  await pool.close()
})

test('no timer keeps the process alive', async () => {
  const program = `
    import { createPool } from '@tenonjs/pool'
    const waits = { waitTimeout: '1h', connectTimeout: '1h', heartbeat: '1ms' }
    const pool = createPool({ create: () => ({}), ping: () => new Promise(() => {}), maxConnections: 1, ...waits })
    await Promise.all([pool.use(() => {}), pool.use(() => {})])
    await new Promise((resolve) => setTimeout(resolve, 20))
    console.log('done')`
  const cwd = join(import.meta.dirname, '..')
  const { finished } = startProcess(process.execPath, ['--input-type=module', '-e', program], cwd)
  expect(await finished).toMatchObject({ code: 0, stdout: 'done\n' })
})
