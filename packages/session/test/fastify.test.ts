import { MemorySessionStore, SessionManager, type Session } from '@tenonjs/session'
import Fastify from 'fastify'
import { expect, it, onTestFinished, vi } from 'vitest'
import { httpClient } from './http-client.js'

declare module 'fastify' {
  interface FastifyRequest {
    session: Session
  }
}

it('works in a plain Fastify app', async () => {
  const store = new MemorySessionStore()
  const sessions = new SessionManager(store)
  const app = Fastify()
  app.addHook('onRequest', async (request) => {
    request.session = await sessions.open(request.headers.cookie)
  })
  app.addHook('onSend', async (request, reply) => {
    if (!request.session) return
    const cookie = await sessions.save(request.session, { secure: request.protocol === 'https' })
    if (cookie) reply.header('set-cookie', cookie)
  })
  app.get('/', (request) => ({ visits: request.session.increment('visits') }))
  const browser = httpClient(await app.listen({ host: '127.0.0.1', port: 0 }))
  onTestFinished(() => app.close())

  expect(await browser.json('/')).toEqual({ visits: 1 })
  await Promise.all(Array.from({ length: 26 }, () => browser.fetch('/')))
  for (const method of ['read', 'swap'] as const) {
    vi.spyOn(store, method).mockRejectedValueOnce(new Error('down'))
    expect(await browser.fetch('/')).toMatchObject({ status: 503, cookies: [] })
  }
  expect(await browser.json('/')).toEqual({ visits: 28 })
})
