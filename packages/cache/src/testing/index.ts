import { randomUUID } from 'node:crypto'
import { Context } from '@tenonjs/context'
import type { Awaitable, CacheStore } from '../cache-store.js'
import { Cache } from '../cache.js'
import { cacheCases } from './cache-cases.js'
import type { Fixture } from './fixture.js'
import { storeCases } from './store-cases.js'

export interface ContractCase {
  readonly name: string
  /** Rejects with an `AssertionError` if the store breaks the contract. */
  readonly run: () => Promise<void>
}

export interface StoreContractOptions {
  /** Makes the store for one case, which closes it. It need not be empty. */
  readonly create: () => Awaitable<CacheStore>
}

/**
 * The tests that every cache store must pass, for any test runner.
 *
 * @example for (const { name, run } of storeContract({ create: () => new MyStore() })) test(name, run)
 */
export function storeContract({ create }: StoreContractOptions): ContractCase[] {
  const runCase = async (check: (fixture: Fixture) => Promise<void>): Promise<void> => {
    const store = await create()
    const prefix = `${randomUUID()}:`
    const newCache = (): Cache => new Cache(store, { prefix })
    try {
      await check({ store, prefix, cache: newCache(), rival: newCache() })
      await store.clear(prefix)
    } finally {
      await store.close?.()
    }
  }
  return Object.entries({ ...storeCases, ...cacheCases }).map(([name, check]) => ({
    name,
    run: () => Context.run(() => runCase(check)),
  }))
}
