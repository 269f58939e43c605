import { HttpError, HttpResponse, toResponse } from '@tenonjs/http-message'
import { text } from 'node:stream/consumers'
import { describe, expect, it } from 'vitest'

const read = (response: HttpResponse) => text(response.body as AsyncIterable<string>)

describe('toResponse', () => {
  it.each([
    ['hi', 200, 'text/plain; charset=utf-8', 'hi'],
    [undefined, 204, undefined, undefined],
    [null, 200, 'application/json; charset=utf-8', 'null'],
    [false, 200, 'application/json; charset=utf-8', 'false'],
    [{ status: 1 }, 200, 'application/json; charset=utf-8', '{"status":1}'],
    [new Date(0), 200, 'application/json; charset=utf-8', '"1970-01-01T00:00:00.000Z"'],
    [Buffer.from('a'), 200, 'application/octet-stream', Buffer.from('a')],
  ])('turns %o into a response', (value, status, type, body) => {
    const response = toResponse(value)
    expect([response.status, response.header('Content-Type'), response.body]).toEqual([
      status,
      type,
      body,
    ])
  })

  it('takes a WHATWG Response with each of its cookies', async () => {
    const headers = [
      ['set-cookie', 'a=1'],
      ['set-cookie', 'b=2'],
    ] as [string, string][]
    const response = toResponse(new Response('hi', { status: 201, headers }))
    expect([response.status, response.headers['set-cookie']]).toEqual([201, ['a=1', 'b=2']])
    expect(await read(response)).toBe('hi')
  })

  it('throws a returned error, and refuses what JSON cannot hold', () => {
    expect(() => toResponse(new HttpError(403))).toThrow('Forbidden')
    for (const value of [{ id: 1n }, () => {}]) {
      expect(() => toResponse(value)).toThrow('TENON_INVALID_RESPONSE')
    }
  })
})

it('copies on each change, and keeps the error', () => {
  const first = HttpResponse.html('a', { headers: { 'X-A': 1, 'Content-Length': 1 } })
  const last = first
    .withError('why')
    .withStatus(500)
    .withAddedHeader('X-A', '2')
    .withoutHeader('Content-Type')
    .withBody('bb')
  expect([last.status, last.error, last.body]).toEqual([500, 'why', 'bb'])
  expect(last.headers).toEqual({ 'x-a': ['1', '2'] })
  expect([first.status, first.error, first.header('x-a')]).toEqual([200, undefined, '1'])
})

it('refuses a bad header, status or cookie where it is written', () => {
  const response = HttpResponse.empty()
  expect(() => response.withHeader('a', 'x\r\nb: y')).toThrow('TENON_INVALID_HEADER')
  expect(() => response.withHeaders({ 'a b': 'x' })).toThrow('TENON_INVALID_HEADER')
  expect(() => response.withHeader('a', undefined as never)).toThrow('TENON_INVALID_HEADER')
  for (const length of ['undefined', '', -1, 1.5, NaN, ['1', '2']]) {
    expect(() => response.withHeader('Content-Length', length)).toThrow('not a Content-Length')
  }
  expect(() => response.withStatus(99)).toThrow('TENON_INVALID_STATUS')
  expect(() => new HttpError(200)).toThrow('TENON_INVALID_STATUS')
  expect(() => response.withCookie('a;b', '')).toThrow('TENON_INVALID_COOKIE')
  expect(() => response.withCookie('a', 'x'.repeat(5000))).toThrow('4096 bytes')
  expect(() => response.withCookie('a', '', { maxAge: 5 as never })).toThrow('INVALID_DURATION')
})

it('sets and deletes cookies', () => {
  const response = HttpResponse.empty()
    .withCookie('a', 'x; y', { maxAge: '2m' })
    .withCookie('b', '1', { sameSite: 'none', httpOnly: false })
    .withoutCookie('c')
  expect(response.headers['set-cookie']).toEqual([
    'a=x%3B%20y; Max-Age=120; Path=/; HttpOnly; SameSite=Lax',
    'b=1; Path=/; Secure; SameSite=None',
    'c=; Max-Age=0; Path=/; Expires=Thu, 01 Jan 1970 00:00:00 GMT; HttpOnly; SameSite=Lax',
  ])
})

it('encodes a redirect once', () => {
  const response = HttpResponse.redirect('/é x?a=%20&b=5%\r\n')
  expect(response.status).toBe(302)
  expect(response.header('location')).toBe('/%C3%A9%20x?a=%20&b=5%25%0D%0A')
})

it('keeps what the client may see apart from the rest', () => {
  const error = new HttpError(429, 'Slow down', { hint: 'secret', headers: { 'Retry-After': 3 } })
  expect([error.summary, error.headers]).toEqual(['Slow down', { 'retry-after': '3' }])
})

describe('server-sent events', () => {
  it('keeps line breaks inside the data', async () => {
    const response = HttpResponse.events(async function* () {
      yield 'a\r\nevent: b'
      yield { event: 'tick', id: 0, retry: '2s', data: { n: 1 } }
    })
    expect(await read(response)).toBe(
      ':\n\ndata: a\ndata: event: b\n\nevent: tick\nid: 0\nretry: 2000\ndata: {"n":1}\n\n',
    )
  })

  it.each([{ data: 1, event: 'a\nb' }, { n: 1 }])('refuses %o', async (event) => {
    const response = HttpResponse.events(async function* () {
      yield event as never
    })
    await expect(read(response)).rejects.toThrow('TENON_INVALID_SERVER_EVENT')
  })

  it('sends heartbeats while it waits, and loses no event', async () => {
    let release!: () => void
    const gate = new Promise<void>((resolve) => (release = resolve))
    const late = async function* () {
      await gate
      yield 'late'
    }
    const seen = []
    const { body } = HttpResponse.events(late, { heartbeat: '1ms' })
    for await (const chunk of body as AsyncIterable<string>) if (seen.push(chunk) === 3) release()
    expect(seen.join('')).toBe(':\n\n:\n\n:\n\ndata: late\n\n')
  })
})

it('streams a returned generator that is not async', async () => {
  function* lines() {
    yield* ['a', 'b']
  }
  const chunks = []
  for await (const chunk of toResponse(lines()).body as AsyncIterable<string>) chunks.push(chunk)
  expect(chunks).toEqual(['a', 'b'])
})

class Money {
  #cents = 5
  get cents() {
    return this.#cents
  }
}

it.each([
  [
    new Map<unknown, unknown>([
      ['a', new Set([1])],
      [2, new Map()],
      ['__proto__', 3],
    ]),
    '{"2":{},"a":[1],"__proto__":3}',
  ],
  [new Set([{ at: new Date(0) }]), '[{"at":"1970-01-01T00:00:00.000Z"}]'],
  [[{ deep: { toJSON: () => new Set('ab') } }], '[{"deep":["a","b"]}]'],
  [{ values: new Map([[1, 2]]).values(), pattern: /a/g }, '{"values":[2],"pattern":"/a/g"}'],
  [[new URLSearchParams('a=1'), new Headers({ b: '2' })], '[{"a":"1"},{"b":"2"}]'],
  [[{}, Object.create(null), new (class Empty {})(), '{}'], '[{},{},{},"{}"]'],
])('sends the contents of collections as JSON: %#', (value, text) => {
  expect(toResponse(value).body).toBe(text)
})

const circular = new Map()
circular.set('self', circular)

it.each([
  [Promise.resolve(1), /"field" is an instance of Promise/],
  [new Error('private'), /"field" is an instance of Error/],
  [new WeakMap(), /WeakMap/],
  [new ArrayBuffer(1), /ArrayBuffer/],
  [new Money(), /Money/],
  [new Map([[{}, 1]]), /keys that are objects/],
  [new URLSearchParams('a=1&a=2'), /repeat/],
  [
    (function* () {
      for (;;) yield 1
    })(),
    /more than 1000000/,
  ],
  [circular, /TENON_INVALID_RESPONSE/],
])('refuses what JSON would lose: %#', (field, message) => {
  expect(() => toResponse({ field })).toThrow(message)
})
