import { existsSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { Context } from '@tenonjs/context'
import { HttpResponse, request } from '@tenonjs/http-message'
import { afterResponse } from '@tenonjs/http-server'
import { expect, it } from 'vitest'
import { build, gate, serve } from './transport-harness.js'
import { boot } from './serve.js'

it('runs work in order after the response, before clean-ups, and shutdown waits', async () => {
  const answered = gate()
  const order: unknown[] = []
  const { post, http } = await serve({
    'POST /'() {
      afterResponse(async () => {
        await answered.opened
        order.push(await sleep(200, existsSync(request().file('f')!.path)))
        afterResponse(() => order.push('third'))
      })
      Context.defer(() => order.push('clean-up'))
      afterResponse(() => order.push('second'))
      return 'sent'
    },
  })
  const form = new FormData()
  form.append('f', new Blob(['a']), 'f')
  expect(await (await post('/', form)).text()).toBe('sent')
  answered.open()
  await http.stop()
  expect(order).toEqual([true, 'second', 'third', 'clean-up'])
})

it('logs a failure under the name of the work, and goes on', async () => {
  let ran = false
  const error = new Error('no mail server')
  const { app, logged } = await boot({
    routes: (router) =>
      router.get('/', () => {
        afterResponse(function sendReceipt() {
          throw error
        })
        afterResponse(() => (ran = true))
      }),
  })
  expect((await fetch((await app.start())[0]!.url)).status).toBe(204)
  await app.close()
  expect(logged()).toMatchObject([
    { message: 'afterResponse work failed: sendReceipt', fields: { error } },
  ])
  expect(ran).toBe(true)
})

it.each([
  ['no body', () => undefined],
  ['a large body', () => 'x'.repeat(1e6)],
  ['a stream', () => HttpResponse.stream(['a', 'b'])],
  ['a sized stream', () => HttpResponse.stream(['ab'], { headers: { 'content-length': 2 } })],
  ['a file', () => HttpResponse.file(import.meta.filename)],
  ['a throw', () => Promise.reject(new Error('failed'))],
])('settled() waits for the work after %s, but for no open stream', async (_, answer) => {
  let done = false
  const { http } = await build({
    'GET /': () => (afterResponse(async () => (done = await sleep(30, true))), answer()),
    'GET /open': () => (afterResponse(() => {}), HttpResponse.events(new ReadableStream())),
  })
  await http.fetch(new Request('http://a.test/open'))
  await (await http.fetch(new Request('http://a.test/'))).text()
  await http.settled()
  expect(done).toBe(true)
})

it('runs at the end of any other context, and is refused outside one', async () => {
  const order: number[] = []
  await Context.run(() => {
    afterResponse(() => order.push(2))
    afterResponse(() => order.push(3))
    order.push(1)
  })
  expect(order).toEqual([1, 2, 3])
  expect(() => afterResponse(() => {})).toThrow('TENON_NO_CONTEXT')
  expect(() => afterResponse(Promise.resolve() as never)).toThrow('TENON_INVALID_OPTIONS')
})
