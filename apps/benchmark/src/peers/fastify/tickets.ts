import Fastify from 'fastify'
import { validatorCompiler, type ZodTypeProvider } from 'fastify-type-provider-zod'
import pg from 'pg'
import { z } from 'zod'
import { NewTicket, shown, verifyToken } from '#tickets'
import { address } from '../address.js'

interface User {
  id: number
  name: string
}

declare module 'fastify' {
  interface FastifyRequest {
    user: User
  }
}

interface Ticket extends NewTicket {
  author_id: number
}

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL })
const one = async <Row extends object>(
  sql: string,
  ...values: unknown[]
): Promise<Row | undefined> => (await pool.query<Row>(sql, values)).rows[0]

const app = Fastify().setValidatorCompiler(validatorCompiler).withTypeProvider<ZodTypeProvider>()
app.decorateRequest('user')

app.addHook('onRequest', async (request, reply) => {
  const token = await verifyToken(request.headers.authorization, (id) =>
    one<{ hash: string; user_id: string }>(
      'select hash, user_id from auth_tokens where id = $1',
      id,
    ),
  )
  const user = token && (await one<User>('select * from users where id = $1', token.user_id))
  if (!user) return reply.code(401).send()
  request.user = user
})

const params = z.object({ id: z.coerce.number().int() })
app.get('/tickets/:id', { schema: { params } }, async ({ params: { id }, user }, reply) => {
  const ticket = await one<Ticket>('select * from tickets where id = $1', id)
  if (ticket?.author_id !== user.id) return reply.code(ticket ? 403 : 404).send()
  return shown(ticket, user)
})

app.post('/tickets', { schema: { body: NewTicket } }, async ({ body, user }) => {
  const insert =
    'insert into tickets (author_id, subject, body, priority) values ($1, $2, $3, $4) returning *'
  return shown((await one<Ticket>(insert, user.id, body.subject, body.body, body.priority))!, user)
})

await app.listen(address)
