import type { HttpContext } from '@adonisjs/core/http'
import type { NextFn } from '@adonisjs/core/types/http'
import { defineConfig } from '@adonisjs/lucid'
import { BaseModel, column } from '@adonisjs/lucid/orm'
import vine from '@vinejs/vine'
import { shown, verifyToken, type ShownTicket } from '#tickets'
import { serve } from './serve.js'

class AuthToken extends BaseModel {
  @column({ isPrimary: true }) declare id: string
  @column() declare hash: string
  @column() declare userId: string
}

class User extends BaseModel {
  @column({ isPrimary: true }) declare id: number
  @column() declare name: string
  @column() declare email: string
  @column({ serializeAs: null }) declare password: string
}

class Ticket extends BaseModel {
  @column({ isPrimary: true }) declare id: number
  @column() declare authorId: number
  @column() declare subject: string
  @column() declare body: string
  @column() declare priority: number
}

declare module '@adonisjs/core/http' {
  interface HttpContext {
    user: User
  }
}

// AdonisJS's own token guard would add a write to every request.
async function authenticate(context: HttpContext, next: NextFn): Promise<void> {
  const token = await verifyToken(context.request.header('authorization'), (id) =>
    AuthToken.find(id),
  )
  const user = token && (await User.find(token.userId))
  if (!user) return context.response.unauthorized()
  context.user = user
  await next()
}

const newTicket = vine.compile(
  vine.object({
    subject: vine.string().minLength(1).maxLength(200),
    body: vine.string().minLength(1).maxLength(10_000),
    priority: vine.number().withoutDecimals().range([1, 5]),
  }),
)

class TicketController {
  async show({ params, user, response }: HttpContext): Promise<unknown> {
    const ticket = await Ticket.findOrFail(params.id)
    return ticket.authorId === user.id ? shown(ticket, user) : response.forbidden()
  }

  async create({ request, user }: HttpContext): Promise<ShownTicket> {
    const input = await request.validateUsing(newTicket)
    return shown(await Ticket.create({ ...input, authorId: user.id }), user)
  }
}

const database = defineConfig({
  connection: 'pg',
  connections: { pg: { client: 'pg', connection: process.env.DATABASE_URL! } },
})

await serve(
  (server) => {
    const router = server.getRouter()
    router
      .get('/tickets/:id', [TicketController, 'show'])
      .where('id', router.matchers.number())
      .use(authenticate)
    router.post('/tickets', [TicketController, 'create']).use(authenticate)
  },
  { providers: [() => import('@adonisjs/lucid/database_provider')], config: { database } },
)
