import Fastify from 'fastify'
import { z } from 'zod'
import { NewOrder, receiptFor, type Order } from '#domain/orders'
import { address } from '../address.js'

const body = z.toJSONSchema(NewOrder, { target: 'draft-7' })

await Fastify()
  .post<{ Body: Order }>('/orders', { schema: { body } }, (request) => receiptFor(request.body))
  .listen(address)
