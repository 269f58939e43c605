import cookie from '@fastify/cookie'
import session from '@fastify/session'
import { RedisStore } from 'connect-redis'
import Fastify from 'fastify'
import { Redis } from 'ioredis'
import { loadProfile } from '#domain/profiles'
import { address } from '../address.js'

declare module 'fastify' {
  interface Session {
    userId?: number
  }
}

const redis = new Redis(process.env.REDIS_URL!)
const app = Fastify()
await app.register(cookie)
await app.register(session, {
  secret: 'a secret of at least thirty-two characters',
  store: new RedisStore({ client: redis }),
  saveUninitialized: false,
  cookie: { secure: false, maxAge: 2 * 60 * 60_000 },
})

app.get('/login', (request, reply) => {
  request.session.userId = 7
  reply.code(204).send()
})

app.get('/profile', async (request, reply) => {
  const id = request.session.userId
  if (id === undefined) return reply.code(401).send()
  const cached = await redis.get(`profile:${id}`)
  if (cached !== null) return JSON.parse(cached) as unknown
  const profile = await loadProfile(id)
  await redis.set(`profile:${id}`, JSON.stringify(profile), 'EX', 600)
  return profile
})

await app.listen(address)
