import { Redis, type RedisConfig } from '@tenonjs/redis'
import { expectTypeOf } from 'vitest'

declare const redis: Redis

expectTypeOf(redis.get('a')).toEqualTypeOf<Promise<string | null>>()
expectTypeOf(redis.getBuffer('a')).toEqualTypeOf<Promise<Buffer | null>>()
expectTypeOf(redis.set('a', 1, 'PX', 5, 'NX')).toEqualTypeOf<Promise<'OK' | null>>()
expectTypeOf(redis.runScript<number>('return 1')).toEqualTypeOf<Promise<number>>()
expectTypeOf(redis.watch('a', (own) => own.incr('a'))).toEqualTypeOf<Promise<number>>()
expectTypeOf(redis.reserve((own) => own.wait(1, 100))).toEqualTypeOf<Promise<number>>()

// @ts-expect-error It would change the connection for everyone.
void redis.select(1)
// @ts-expect-error It belongs to one connection.
void redis.wait(1, 100)
// @ts-expect-error It needs the work to do meanwhile.
void redis.watch('a')
// @ts-expect-error A duration has a unit.
export const config: RedisConfig = { connections: { default: { timeout: 2000 } } }
