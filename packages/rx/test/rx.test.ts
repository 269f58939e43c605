import { Readable } from 'node:stream'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { serveTenon } from '@tenonjs-internal/test-support/tenon-process'
import { Context } from '@tenonjs/context'
import { EventDispatcher } from '@tenonjs/contracts'
import { HttpError, HttpRequest, HttpResponse } from '@tenonjs/http-message'
import { HttpRouter } from '@tenonjs/http-server'
import { Streams, toAsyncIterable } from '@tenonjs/rx'
import { createTestApp } from '@tenonjs/testing'
import {
  bufferCount,
  EMPTY,
  finalize,
  firstValueFrom,
  interval,
  map,
  NEVER,
  of,
  range,
  throwError,
  toArray,
} from 'rxjs'
import { expect, it, onTestFinished } from 'vitest'

async function boot() {
  const log: string[] = []
  const logger = { destination: { write: (line: string) => log.push(line) } }
  const app = await createTestApp({
    basePath: tempApp({}, { packages: ['http-server', 'rx'] }).path,
    config: { logger },
  })
  onTestFinished(() => app.close())
  return { app, log, streams: app.container.get(Streams), router: app.container.get(HttpRouter) }
}

it('observes events, work, iterables and topics', async () => {
  const { app, streams } = await boot()
  class Placed {}
  const firsts = Promise.all([
    firstValueFrom(streams.events(Placed)),
    firstValueFrom(streams.topic('a').values),
  ])
  await app.container.get(EventDispatcher).dispatch(new Placed())
  streams.topic('b').next(1)
  streams.topic('a').next(2)
  expect(await firsts).toEqual([new Placed(), 2])
  expect(await firstValueFrom(streams.work(async () => Context.current() !== undefined))).toBe(true)
  expect(await firstValueFrom(streams.iterable(Readable.from([1, 2])).pipe(toArray()))).toEqual([
    1, 2,
  ])
})

it("runs a batch outside its members' requests, and the last one at shutdown", async () => {
  const { app, streams } = await boot()
  const batches = streams.route('POST', '/save').pipe(
    map(({ body }) => body),
    bufferCount(2),
  )
  expect((await app.post('/save')).status).toBe(503)
  const [plain, managed] = [[] as unknown[], [] as unknown[]]
  batches.subscribe(() => plain.push(Context.current()))
  streams.subscribe(batches, async (batch) => managed.push([batch, Context.has(HttpRequest)]))
  const ticking = streams.subscribe(interval(1000), () => {})

  for (const json of [[1], [2], [3]]) expect((await app.post('/save', { json })).status).toBe(202)
  await app.close()
  expect(managed).toEqual([
    [[[1], [2]], false],
    [[[3]], false],
  ])
  expect([plain, ticking.closed]).toEqual([[undefined, undefined], true])
})

it("logs a subscriber's error, and goes on", async () => {
  const { streams, log } = await boot()
  const topic = streams.topic<number>('a')
  topic.values.subscribe(() => {
    throw new Error('plain')
  })
  streams.subscribe(topic.values, () => Promise.reject(new Error('managed')))
  for (const value of [1, 2]) topic.next(value)
  await expect
    .poll(() => log.filter((line) => line.includes('A subscriber failed')))
    .toHaveLength(4)
})

it("answers with an observable's last value, or streams all of them", async () => {
  const { app, router } = await boot()
  let isEnded = false
  router.get('/last', async () => of({ n: 1 }, { n: 2 }))
  router.get('/none', () => EMPTY)
  router.get('/refused', () => throwError(() => new HttpError(409)))
  router.get('/all', () => HttpResponse.events(toAsyncIterable(of('a', 'b'))))
  router.get('/endless', () =>
    HttpResponse.events(toAsyncIterable(NEVER.pipe(finalize(() => (isEnded = true))))),
  )

  expect([
    (await app.get('/last')).json(),
    (await app.get('/none')).status,
    (await app.get('/refused')).status,
  ]).toEqual([{ n: 2 }, 204, 409])
  expect((await app.get('/all')).text).toContain('data: a\n\ndata: b\n\n')
  await (await app.stream('GET', '/endless')).body!.cancel()
  await expect.poll(() => isEnded).toBe(true)
  await expect(toAsyncIterable(range(100), 10)[Symbol.asyncIterator]().next()).rejects.toThrow(
    '10 values',
  )
})

it('shares a subject between workers', async () => {
  const provider = `import { Streams } from '@tenonjs/rx'
    class Relay {
      constructor(app) { this.app = app }
      boot() {
        const streams = this.app.container.get(Streams)
        const shared = streams.shared('news')
        streams.route('POST', '/news').subscribe(({ body }) => shared.next(body.text))
        shared.values.subscribe((text) => console.log('heard', text))
      }
    }
    export default { providers: [Relay], server: { workers: 2 } }`
  const server = await serveTenon(
    tempApp({ 'config/config.js': provider }, { packages: ['cli', 'http-server', 'rx'] }).path,
  )
  await fetch(`${server.url}/news`, {
    method: 'POST',
    body: new URLSearchParams({ text: 'hello' }),
  })
  await expect
    .poll(() => server.output().match(/heard hello/g), { timeout: 10_000 })
    .toHaveLength(2)
})
