import {
  Cache,
  Cacheable,
  CacheAhead,
  CacheEvict,
  CachePut,
  FailCache,
  MemoryStore,
  type CacheConfig,
} from '@tenonjs/cache'
import { RedisStore, TieredStore } from '@tenonjs/cache/redis'
import { Redis as Connection } from '@tenonjs/redis'
import { Cluster, Redis } from 'ioredis'
import { expectTypeOf } from 'vitest'

declare const cache: Cache

expectTypeOf(cache.remember('k', '1m', async () => new Date())).toEqualTypeOf<Promise<Date>>()
expectTypeOf(cache.get<string>('k')).toEqualTypeOf<Promise<string | undefined>>()
expectTypeOf(cache.get<string>('k', 'none')).toEqualTypeOf<Promise<string>>()
expectTypeOf(cache.lock('k', '1s').run(async () => 1)).toEqualTypeOf<Promise<number>>()

// @ts-expect-error a bare number has no unit
void cache.set('k', 1, 60)

for (const client of [new Redis(), new Cluster([]), new Connection()]) {
  new Cache(new RedisStore(client))
  new Cache(new TieredStore(client))
}

class Money {
  constructor(readonly cents: number) {}
}

export const config: CacheConfig = {
  stores: {
    a: { driver: MemoryStore, serializer: { serialize: JSON.stringify, deserialize: JSON.parse } },
    b: {
      driver: (options: { maxEntries: number }) => new MemoryStore(options),
      classes: [
        {
          class: Money,
          encode: (it: Money) => it.cents,
          decode: (cents: number) => new Money(cents),
        },
      ],
      skipResults: (result: unknown) => result === null,
    },
  },
}

export class Service {
  @Cacheable({ key: (user: { id: number }) => user.id })
  @FailCache()
  async find(user: { id: number }) {
    return user
  }

  @CachePut({ prefix: 'a' })
  protected generic<T>(value: T): Promise<T> {
    return Promise.resolve(value)
  }

  // @ts-expect-error a synchronous method cannot wait for the cache
  @Cacheable()
  sync() {
    return 1
  }

  // @ts-expect-error nor for an eviction
  @CacheEvict({ prefix: 'a' })
  syncEvict() {}

  // @ts-expect-error aspects do not reach static methods
  @Cacheable()
  static async shared() {}

  // @ts-expect-error "ahead" is required
  @CacheAhead({ ttl: '1m' })
  async early() {}
}
