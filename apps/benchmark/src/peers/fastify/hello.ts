import { address } from '../address.js'
import { createApp } from './create-app.js'

const response = { 200: { type: 'object', properties: { hello: { type: 'string' } } } }

await createApp()
  .get('/hello', { schema: { response } }, () => ({ hello: 'world' }))
  .listen(address)
