import { serve } from '@hono/node-server'
import { Hono } from 'hono'
import { AUTHORIZATION, Users } from '#domain/users'
import { address } from '../address.js'

const users = new Users()
const app = new Hono<{ Variables: { tenant: string } }>()

app.use(async (c, next) =>
  c.req.header('authorization') === AUTHORIZATION ? next() : c.body(null, 401),
)
app.use((c, next) => {
  c.set('tenant', c.req.header('x-tenant') ?? '')
  return next()
})
// Before next(), since Hono copies a finished response to change its headers.
app.use((c, next) => {
  c.header('x-api-version', '1')
  return next()
})
app.get('/users/:id{[0-9]+}', (c) => c.json(users.find(Number(c.req.param('id')), c.get('tenant'))))

serve({ fetch: app.fetch, hostname: address.host, port: address.port })
