import { Context } from '@tenonjs/context'
import { RequestId } from '@tenonjs/contracts'
import { HttpRequest, HttpResponse } from '@tenonjs/http-message'
import { CorsMiddleware } from '@tenonjs/middleware'
import { describe, expect, it } from 'vitest'
import { boot, client, ok } from './fixtures.js'

describe('CORS', () => {
  const site = 'https://app.example.com'
  const from = (origin: string, url = '/') => ({ url, headers: { origin } })
  const preflight = (origin: string) => ({
    method: 'OPTIONS',
    headers: {
      origin,
      'access-control-request-method': 'PUT',
      'access-control-request-headers': 'authorization, x-a',
    },
  })

  it('allows any origin by default, on a failure too', async () => {
    const send = await client(await boot(), ['cors'], () => Promise.reject(new Error('boom')))
    const response = await send(from(site))
    expect([response.status, response.header('access-control-allow-origin')]).toEqual([500, '*'])
  })

  it('answers a preflight itself, and passes on any other OPTIONS', async () => {
    const send = await client(await boot({ cors: { origins: [site], credentials: true } }), [
      'cors',
    ])
    const response = await send(preflight(site))
    expect(response.status).toBe(204)
    expect(response.headers).toEqual({
      'access-control-allow-origin': site,
      'access-control-allow-credentials': 'true',
      'access-control-allow-methods': 'GET, HEAD, POST, PUT, PATCH, DELETE',
      'access-control-allow-headers': 'authorization, x-a',
      'access-control-max-age': '600',
      vary: 'Origin, Access-Control-Request-Headers',
    })
    expect(Object.keys((await send(preflight('https://other.test'))).headers)).toEqual(['vary'])
    expect((await send({ ...from(site), method: 'OPTIONS' })).body).toBe('ok')
  })

  it.each([
    [site, true],
    ['http://localhost:5173', true],
    ['http://app.example.com', false],
    ['https://notexample.com', false],
    ['https://app.example.com.other.test', false],
    ['https://other.test/.example.com', false],
    ['null', false],
  ])('with wildcards, allows %s: %s', async (origin, allowed) => {
    const cors = new CorsMiddleware({ origins: ['https://*.example.com', 'http://localhost:*'] })
    const response = await cors.process(new HttpRequest(from(origin)), async () =>
      ok().withHeader('vary', 'Accept'),
    )
    expect(response.header('access-control-allow-origin')).toBe(allowed ? origin : undefined)
    expect(response.header('vary')).toBe('Accept, Origin')
  })

  it('takes a test, paths and header lists', async () => {
    const cors = {
      origins: async (origin: string) => origin === site,
      paths: ['api/*'],
      allowedHeaders: ['x-b'],
      exposedHeaders: ['x-total'],
    }
    const send = await client(await boot({ cors }), ['cors'])
    const asked = await send({ ...preflight(site), url: '/api/a' })
    expect(asked.header('access-control-allow-headers')).toBe('x-b')
    expect((await send(from(site, '/api/a'))).header('access-control-expose-headers')).toBe(
      'x-total',
    )
    const refused = await send(from('https://other.test', '/api/a'))
    expect(refused.header('access-control-allow-origin')).toBeUndefined()
    expect((await send(from(site, '/page'))).headers).toEqual(ok().headers)
  })

  it('refuses settings that are unsafe or can never match', () => {
    expect(() => new CorsMiddleware({ credentials: true })).toThrow('TENON_UNSAFE_CORS')
    for (const origin of [`${site}/`, 'example.com', 'https://*example.com']) {
      expect(() => new CorsMiddleware({ origins: [origin] })).toThrow('an origin with no path')
    }
  })
})

describe('security headers', () => {
  it("adds them under the response's own, with HSTS over HTTPS only", async () => {
    const securityHeaders = { 'Referrer-Policy': false, 'permissions-policy': 'camera=()' }
    const send = await client(await boot({ securityHeaders }), ['securityHeaders'], () =>
      HttpResponse.empty().withHeader('X-Frame-Options', 'DENY'),
    )
    expect((await send()).headers).toEqual({
      'content-security-policy': "base-uri 'self'; object-src 'none'; frame-ancestors 'self'",
      'cross-origin-opener-policy': 'same-origin',
      'permissions-policy': 'camera=()',
      'x-content-type-options': 'nosniff',
      'x-frame-options': 'DENY',
    })
    expect((await send({ secure: true })).header('strict-transport-security')).toMatch('max-age')
  })
})

describe('request id', () => {
  const UUID = /^[\da-f-]{36}$/
  const echo = (request: HttpRequest) =>
    HttpResponse.json([Context.get(RequestId), request.header('x-request-id')])

  it.each([
    [true, undefined, UUID],
    [true, 'edge-1', /^edge-1$/],
    [true, 'a "b"', UUID],
    [true, 'x'.repeat(129), UUID],
    [false, 'edge-1', UUID],
  ])('with trustIncoming %s and the id %s', async (trustIncoming, incoming, expected) => {
    const send = await client(await boot({ requestId: { trustIncoming } }), ['requestId'], echo)
    const response = await send({ headers: { 'x-request-id': incoming } })
    const id = response.header('x-request-id')
    expect(id).toMatch(expected)
    expect(response.body).toBe(JSON.stringify([id, id]))
  })
})

it('logs each request with its id and without its query', async () => {
  const lines: object[] = []
  const destination = { write: (line: string) => void lines.push(JSON.parse(line)) }
  const app = await boot({
    logger: { destination, format: 'json', level: 'info' },
    accessLog: { except: ['health'] },
  })
  const send = await client(app, ['accessLog', 'requestId'], () => HttpResponse.empty(404))
  await send({ url: '/health' })
  const response = await send({ url: '/a?token=secret', ip: '192.0.2.1' })
  expect(lines).toMatchObject([
    {
      method: 'GET',
      path: '/a',
      status: 404,
      ip: '192.0.2.1',
      durationMs: expect.any(Number),
      requestId: response.header('x-request-id'),
    },
  ])
  expect(JSON.stringify(lines)).not.toContain('secret')
})
