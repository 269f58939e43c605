import { Readable } from 'node:stream'
import { gzipSync } from 'node:zlib'
import { HttpRequest, readBody } from '@tenonjs/http-message'
import { expect, it } from 'vitest'

it('has the URL with its base path, the headers, the bytes as sent and the signal', async () => {
  const text = '{ "id": 9007199254740993 }'
  const headers = {
    host: 'shop.test',
    'content-type': 'application/json',
    'content-encoding': 'gzip',
    'transfer-encoding': 'chunked',
  }
  const client = new AbortController()
  const request = new HttpRequest({
    method: 'PUT',
    url: '/a%20b?x=1',
    basePath: '/shop',
    secure: true,
    headers,
    signal: client.signal,
    ...(await readBody(Readable.from([gzipSync(text)]), headers)),
  }).withHeader('x-user', '7')
  const web = request.toWebRequest()
  expect([web.method, web.url, request.pathname]).toEqual([
    'PUT',
    'https://shop.test/shop/a%20b?x=1',
    '/a%20b',
  ])
  expect(Object.fromEntries(web.headers)).toEqual({
    host: 'shop.test',
    'content-type': 'application/json',
    'content-length': '26',
    'x-user': '7',
  })
  expect([await web.text(), await request.toWebRequest().text()]).toEqual([text, text])
  client.abort()
  expect(web.signal.aborted).toBe(true)
})

it('gives a GET no body, and a body made by hand as JSON', async () => {
  expect(new HttpRequest({ rawBody: Buffer.from('a') }).toWebRequest().body).toBe(null)
  const web = new HttpRequest({ method: 'POST', body: { a: 1 } }).toWebRequest()
  expect(await web.json()).toEqual({ a: 1 })
})

it.each([
  [{ url: '/public/../admin' }, 400],
  [{ url: '/public/%2E%2e' }, 400],
  [{ url: '/public/a\\b' }, 400],
  [{ host: 'a.test/admin?' }, 400],
  [{ host: 'a b' }, 400],
  [{ method: 'TRACE' }, 501],
])('refuses %j, which a Request cannot hold unchanged', (options, status) => {
  expect(() => new HttpRequest(options).toWebRequest()).toThrow(expect.objectContaining({ status }))
})
