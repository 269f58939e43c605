import { AUTHORIZATION, Users } from '#domain/users'
import { address } from '../address.js'
import { createApp } from './create-app.js'

declare module 'fastify' {
  interface FastifyInstance {
    users: Users
  }
  interface FastifyRequest {
    tenant: string
  }
}

const app = createApp()
app.decorate('users', new Users())
app.decorateRequest('tenant', '')

app.addHook('onRequest', (request, reply, done) => {
  if (request.headers.authorization === AUTHORIZATION) done()
  else reply.code(401).send()
})
app.addHook('onRequest', (request, _, done) => {
  request.tenant = request.headers['x-tenant'] as string
  done()
})
app.addHook('onSend', (_, reply, payload, done) => {
  reply.header('x-api-version', '1')
  done(null, payload)
})

const id = { type: 'number' }
const text = { type: 'string' }
const schema = {
  params: { type: 'object', properties: { id } },
  response: { 200: { type: 'object', properties: { id, name: text, tenant: text } } },
}
app.get<{ Params: { id: number } }>('/users/:id', { schema }, (request) =>
  app.users.find(request.params.id, request.tenant),
)

await app.listen(address)
