import { createPool, PoolFactory, type Lease, type Pool } from '@tenonjs/pool'
import { expectTypeOf } from 'vitest'

const pool = createPool({ create: async () => new Date(), validate: (date) => date.getTime() > 0 })

expectTypeOf(pool.get()).toEqualTypeOf<Promise<Lease<Date>>>()
expectTypeOf(pool.use(async (date) => date.getTime())).toEqualTypeOf<Promise<number>>()
expectTypeOf(new PoolFactory().get('dates', () => new Date())).toEqualTypeOf<Pool<Date>>()

// @ts-expect-error A duration has a unit.
createPool({ create: () => 1, waitTimeout: 3000 })
