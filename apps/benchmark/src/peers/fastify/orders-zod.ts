import Fastify from 'fastify'
import { validatorCompiler, type ZodTypeProvider } from 'fastify-type-provider-zod'
import { NewOrder, receiptFor } from '#domain/orders'
import { address } from '../address.js'

await Fastify()
  .setValidatorCompiler(validatorCompiler)
  .withTypeProvider<ZodTypeProvider>()
  .post('/orders', { schema: { body: NewOrder } }, (request) => receiptFor(request.body))
  .listen(address)
