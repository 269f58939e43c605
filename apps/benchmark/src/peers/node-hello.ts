import { createServer } from 'node:http'
import { address } from './address.js'

createServer((_, response) => {
  response.setHeader('content-type', 'application/json; charset=utf-8')
  response.end(JSON.stringify({ hello: 'world' }))
}).listen(address)
