import { serve } from '@hono/node-server'
import { Hono } from 'hono'
import { address } from '../address.js'

const app = new Hono().get('/hello', (c) => c.json({ hello: 'world' }))

serve({ fetch: app.fetch, hostname: address.host, port: address.port })
