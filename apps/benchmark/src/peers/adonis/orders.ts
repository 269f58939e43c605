import type { HttpContext } from '@adonisjs/core/http'
import vine from '@vinejs/vine'
import { receiptFor, type Receipt } from '#domain/orders'
import { serve } from './serve.js'

const item = vine.object({
  sku: vine.string().minLength(1),
  count: vine.number().withoutDecimals().positive(),
})
const newOrder = vine.compile(
  vine.object({
    email: vine.string().email(),
    note: vine.string().maxLength(200),
    items: vine.array(item).minLength(1),
  }),
)

class OrderController {
  async create({ request }: HttpContext): Promise<Receipt> {
    return receiptFor(await request.validateUsing(newOrder))
  }
}

await serve((server) => server.getRouter().post('/orders', [OrderController, 'create']))
