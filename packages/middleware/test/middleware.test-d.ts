import type { HttpMiddleware, HttpRequest, MiddlewareFunction, Next } from '@tenonjs/http-message'
import { CorsMiddleware, Pipeline, throttle, type MiddlewareEntry } from '@tenonjs/middleware'
import { RedisThrottleStore } from '@tenonjs/middleware/redis'
import { Redis } from '@tenonjs/redis'
import { expectTypeOf } from 'vitest'

declare const plain: MiddlewareFunction
declare const Declared: new (service: Date) => HttpMiddleware
class NoProcess {
  handle() {}
}

export const entries: MiddlewareEntry[] = [
  plain,
  Declared,
  CorsMiddleware,
  new CorsMiddleware(),
  'throttle:60,1m',
  throttle({ limit: 1, key: (request) => request.header('x-key') }),
  { use: Declared, priority: 3 },
  (request, next) => {
    expectTypeOf(request).toEqualTypeOf<HttpRequest>()
    return next(request)
  },
  // @ts-expect-error it has no process method
  NoProcess,
  // @ts-expect-error it returns no response
  async (request: HttpRequest, next: Next) => {
    await next(request)
  },
]

const count: number = 1
const doubled = new Pipeline().send(count).through([(value, next) => next(value * 2), NoProcess])
expectTypeOf(doubled.thenReturn()).toEqualTypeOf<number>()
new Pipeline()
  .send('a')
  .through([(text, next) => next(`${text}b`)])
  .thenReturn()
// @ts-expect-error a pipe for another type
doubled.through([(value: string) => value])

new RedisThrottleStore(new Redis())
