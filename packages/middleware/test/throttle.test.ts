import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { createApp } from '@tenonjs/core'
import type { HttpRequest, HttpRequestOptions } from '@tenonjs/http-message'
import { RateLimiter, throttle } from '@tenonjs/middleware'
import { expect, it } from 'vitest'
import { boot, client } from './fixtures.js'

type Send = Awaited<ReturnType<typeof client>>

async function statuses(send: Send, requests: HttpRequestOptions[]) {
  const found = []
  for (const request of requests) found.push((await send(request)).status)
  return found
}

it('answers 429 with Retry-After once the limit is used up', async () => {
  const send = await client(await boot(), ['throttle:2,1h'])
  expect((await send()).headers).toMatchObject({
    'x-ratelimit-limit': '2',
    'x-ratelimit-remaining': '1',
    'x-ratelimit-reset': '3600',
  })
  await send()
  const refused = await send()
  expect([refused.status, refused.header('x-ratelimit-remaining')]).toEqual([429, '0'])
  expect(Number(refused.header('retry-after'))).toBeGreaterThan(3500)
})

it('takes its limit from config where a use states none', async () => {
  const send = await client(await boot({ throttle: { limit: 1 } }), ['throttle'])
  expect(await statuses(send, [{}, {}])).toEqual([200, 429])
})

it.each([
  ['192.0.2.1', '192.0.2.2', 200],
  ['192.0.2.1', '::ffff:192.0.2.1', 429],
  ['::ffff:192.0.2.1', '::ffff:192.0.2.2', 200],
  ['2001:db8::1', '2001:0DB8:0:0:ffff::2', 429],
  ['2001:db8::1', '2001:db8:0:1::1', 200],
  ['fe80::1%eth0', 'fe80::2', 429],
])('after %s, answers %s with %i', async (first, second, status) => {
  const send = await client(await boot(), ['throttle:1,1h'])
  expect(await statuses(send, [{ ip: first }, { ip: second }])).toEqual([200, status])
})

it('counts by a custom key, and by address where there is none', async () => {
  const key = async (request: HttpRequest) => request.input('user') as string
  const aliases = { perUser: throttle({ limit: 1, window: '1h', key }) }
  const send = await client(await boot({ middlewares: { aliases } }), ['perUser'])
  const as = (user: unknown) => ({ ip: '192.0.2.1', body: { user } })
  const users = ['ann', 'bob', 'ann', ['bob'], '192.0.2.1', undefined, '', { toString: 1 }]
  expect(await statuses(send, users.map(as))).toEqual([200, 200, 429, 429, 200, 200, 429, 200])
})

it('shares counts between equal uses only, and never between apps', async () => {
  const [app, other] = [await boot(), await boot()]
  const once = async (where: typeof app, entry: string) =>
    (await (await client(where, [entry]))()).status
  expect(await once(app, 'throttle:1,1h')).toBe(200)
  expect(await once(app, 'throttle:1,1h')).toBe(429)
  expect(await once(app, 'throttle:1,60m')).toBe(429)
  expect(await once(app, 'throttle:1,1h,login')).toBe(200)
  expect(await once(app, 'throttle:1,2h')).toBe(200)
  expect(await once(other, 'throttle:1,1h')).toBe(200)
})

it('counts a request once against one count', async () => {
  const send = await client(await boot({ throttle: { limit: 2 } }), ['throttle', 'throttle:2,1m'])
  expect(await statuses(send, [{}, {}, {}])).toEqual([200, 200, 429])
})

it('reports the tightest of several throttles', async () => {
  const send = await client(await boot(), ['throttle:100,1h', 'throttle:5,1h', 'throttle:50,1h'])
  expect((await send()).header('x-ratelimit-limit')).toBe('5')
})

it('keeps at most maxKeys, and an active key among them', async () => {
  const limiter = (await boot({ throttle: { maxKeys: 10 } })).container.get(RateLimiter)
  const rule = { limit: 1, window: '1h' } as const
  const keys = [...Array(50).keys()].map(String)
  for (const key of keys) await Promise.all([limiter.hit('active', rule), limiter.hit(key, rule)])
  expect((await limiter.peek('active', rule)).allowed).toBe(false)
  const kept = await Promise.all(keys.map((key) => limiter.peek(key, rule)))
  expect(kept.filter(({ allowed }) => !allowed)).toHaveLength(9)
})

it('refuses wrong arguments', async () => {
  const limiter = new RateLimiter()
  const rule = { limit: 1, window: '1m' } as const
  await expect(limiter.hit('k', { limit: 1, window: 60 as never })).rejects.toThrow('with a unit')
  await expect(limiter.hit('k', rule, -1)).rejects.toThrow('invalid rate limit cost')
  await expect(limiter.hit(undefined as never, rule)).rejects.toThrow('TENON_INVALID_THROTTLE_KEY')
  expect(() => throttle({ limit: 0 })).toThrow('invalid throttle options')
})

it('stops the boot at a driver that it cannot use', async () => {
  await expect(boot({ throttle: { driver: 'reddis' } })).rejects.toThrow('"memory" or "redis"')
  const app = tempApp({}, { packages: ['middleware'] })
  const config = { throttle: { driver: 'redis' } }
  await expect(createApp({ basePath: app.path, config })).rejects.toThrow('THROTTLE_DRIVER_MISSING')
})

it('limits failed attempts, sent together too, and forgives them on a success', async () => {
  const limiter = new RateLimiter()
  let checks = 0
  const attempt = (result) =>
    limiter
      .attempt('ada', { limit: 2, window: '1h' }, async () => (checks++, result))
      .catch((error) => error.status)
  expect(await Promise.all(['a', 'b', 'c'].map(attempt))).toEqual(['a', 'b', 'c'])
  expect([await attempt(false), await attempt('right')]).toEqual([false, 'right'])
  expect(await Promise.all([false, null, false, 'right'].map(attempt))).toEqual([
    false,
    null,
    429,
    429,
  ])
  checks = 0
  expect([await attempt('right'), checks]).toEqual([429, 0])
})
