import Fastify from 'fastify'
import { address } from '../address.js'

const response = { 200: { type: 'object', properties: { hello: { type: 'string' } } } }

await Fastify()
  .get('/hello', { schema: { response } }, () => ({ hello: 'world' }))
  .listen(address)
