import Fastify from 'fastify'
import { address } from '../address.js'

await Fastify()
  .get<{ Params: { name: string } }>('/hello/:name', (request) => `Hello ${request.params.name}`)
  .listen(address)
