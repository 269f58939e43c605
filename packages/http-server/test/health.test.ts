import { Context } from '@tenonjs/context'
import { Inject } from '@tenonjs/container'
import { BeforeShutdown } from '@tenonjs/contracts'
import { type HttpRequest, type Next } from '@tenonjs/http-message'
import { expect, it, vi } from 'vitest'
import { boot, serve } from './serve.js'

const checkOf = (check: () => unknown) =>
  class {
    check() {
      return check()
    }
  }

it('is off by default, and then builds no check', async () => {
  class NeverBuilt {
    constructor(@Inject('missing') readonly missing: unknown) {}
    check() {}
  }
  const { status } = await serve({ config: { health: { checks: { never: NeverBuilt } } } })
  expect([await status('/health/live'), await status('/health/ready')]).toEqual([404, 404])
  const health = { enabled: true, checks: { never: NeverBuilt } }
  await expect(boot({ config: { health } })).rejects.toThrow('cannot build NeverBuilt')
})

it('follows the checks, and tells only their names', async () => {
  const failure = new Error('password=hunter2')
  let broken = true
  const checks = {
    cache: checkOf(() => Context.set('has a context', true)),
    database: checkOf(() => (broken ? Promise.reject(failure) : undefined)),
    flag: checkOf(() => !broken),
    off: false,
  }
  const { send, json, logged } = await serve({ config: { health: { enabled: true, checks } } })
  const response = await send('/health/ready')
  expect([response.status, response.headers.get('cache-control')]).toEqual([503, 'no-store'])
  expect(await response.json()).toEqual({
    status: 'failed',
    checks: { cache: 'ok', database: 'failed', flag: 'failed' },
  })
  expect(logged('warn').map(({ fields }) => fields)).toContainEqual({
    check: 'database',
    error: failure,
  })
  expect(await json('/health/live')).toEqual({ status: 'ok' })
  broken = false
  expect((await send('/health/ready')).status).toBe(200)
})

it('fails a check that takes too long', async () => {
  const checks = { hung: checkOf(() => new Promise(() => {})) }
  const health = { enabled: true, timeout: '20ms', checks }
  const { json, logged } = await serve({ config: { health } })
  expect((await json('/health/ready')).checks).toEqual({ hung: 'failed' })
  expect(logged('warn')[0]!.fields.error).toMatchObject({ code: 'TENON_HEALTH_TIMEOUT' })
})

it('runs the checks once for probes that overlap', async () => {
  let arrived = 0
  const count = (request: HttpRequest, next: Next) => (arrived++, next(request))
  const check = vi.fn(() => vi.waitFor(() => expect(arrived).toBe(5), { timeout: 20_000 }))
  const { status } = await serve({
    config: {
      health: { enabled: true, timeout: '30s', checks: { slow: checkOf(check) } },
      middlewares: { global: { http: [count] } },
    },
  })
  const statuses = await Promise.all(Array.from({ length: 5 }, () => status('/health/ready')))
  expect(statuses).toEqual([200, 200, 200, 200, 200])
  expect(check).toHaveBeenCalledOnce()
})

it('is not ready, but alive, once a shutdown begins, on its own server and paths', async () => {
  const seen: number[] = []
  const handle = async () => {
    for (const path of ['/up', '/ready']) seen.push(await status(path, {}, 'probe'))
  }
  const { app, status } = await serve({
    config: {
      server: { servers: { probe: { port: 0 } } },
      health: { enabled: true, server: 'probe', livePath: '/up', readyPath: '/ready' },
      listeners: [{ event: BeforeShutdown, handle }],
    },
  })
  await handle()
  expect(await status('/up')).toBe(404)
  await app.close()
  expect(seen).toEqual([200, 200, 200, 503])
})

it('refuses a class that has no check()', async () => {
  const health = { checks: { wrong: class Wrong {} } }
  await expect(boot({ config: { health } })).rejects.toThrow(/health.checks.wrong.*check\(\)/)
})
