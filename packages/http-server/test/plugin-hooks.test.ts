import { pipeline, Transform, type Readable } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import { Context } from '@tenonjs/context'
import { expect, it } from 'vitest'
import { gate, head, serve, shared, until, wire } from './transport-harness.js'

/** The settings of a server whose one plugin adds this hook to every route. */
function hook(name: string, handler: (...args: any[]) => Promise<unknown>) {
  return { plugins: [shared((fastify) => fastify.addHook(name as never, handler as never))] }
}

it.each([
  ['replaces', () => 'other', 200],
  ['destroys', (stream: Readable) => (stream.destroy(), 'other'), 200],
  ['fails on', () => Promise.reject(new Error('failed')), 500],
])('ends a request whose stream a hook %s', async (_, change, status) => {
  const ended: string[] = []
  const { get } = await serve(
    {
      async *'GET /'() {
        Context.defer(() => ended.push('context'))
        try {
          for (;;) yield Buffer.alloc(65_536)
        } finally {
          ended.push('source')
        }
      },
    },
    hook('onSend', async (_request, _reply, payload) => (payload.pipe ? change(payload) : payload)),
  )
  expect((await get('/')).status).toBe(status)
  await until(() => expect(ended).toEqual(['source', 'context']))
})

const failing = () =>
  new Transform({ transform: (_, __, done) => void setTimeout(done, 10, new Error('bad')) })

it.each([
  [
    'preParsing',
    async (_: unknown, __: unknown, body: Readable) => pipeline(body, failing(), () => {}),
    400,
  ],
  [
    'onRequest',
    async ({ raw }: { raw: Readable }) => {
      for await (const _ of raw) throw new Error('bad')
    },
    500,
  ],
])('answers when %s gives up on a body part-way', async (name, handler, status) => {
  const { port, http } = await serve({ 'POST /': () => 'ok' }, hook(name, handler))
  const { received } = await wire(port, `${head('POST /', 'Content-Length: 100')}abc`)
  await until(() => expect(received()).toMatch(new RegExp(`^HTTP/1.1 ${status}[^]*x-global: yes`)))
  await http.stop()
})

it('sends a well-formed 500 when a hook makes every head invalid', async () => {
  const { port } = await serve(
    { 'GET /': () => 'abcd' },
    hook('onSend', async (_, reply, payload) => (reply.header('x-bad', '\n'), payload)),
  )
  expect(await (await wire(port, head('GET /'))).closed).toMatch(
    /^HTTP\/1.1 500 Internal Server Error\r\n[^]*content-length: 21\r\n[^]*\r\n\r\nInternal Server Error$/,
  )
})

it('starts no handler after a shutdown for a client that left during a hook', async () => {
  const [entered, release] = [gate(), gate()]
  let ran = false
  const { port, http } = await serve(
    { 'GET /': () => (ran = true) },
    hook('onRequest', () => (entered.open(), release.opened)),
  )
  const { socket } = await wire(port, head('GET /'))
  await entered.opened
  socket.destroy()
  await http.stop()
  release.open()
  await sleep(50)
  expect(ran).toBe(false)
})
