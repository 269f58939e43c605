import assert from 'node:assert/strict'
import { setTimeout as sleep } from 'node:timers/promises'
import type { CacheStore } from '../cache-store.js'
import type { Cache } from '../cache.js'

export interface Fixture {
  readonly store: CacheStore
  /** Unique to the case. Both caches use it. */
  readonly prefix: string
  readonly cache: Cache
  /** Shares only the store with `cache`, as one in another process would. */
  readonly rival: Cache
}

export type Cases = Readonly<Record<string, (fixture: Fixture) => Promise<void>>>

const WAIT_LIMIT_MS = 20_000

export async function eventually(what: string, holds: () => Promise<boolean>): Promise<void> {
  const deadline = performance.now() + WAIT_LIMIT_MS
  while (!(await holds())) {
    assert.ok(performance.now() < deadline, `waited in vain until ${what}`)
    await sleep(10)
  }
}

export function times<T>(count: number, work: (index: number) => T): Promise<Awaited<T>[]> {
  return Promise.all(Array.from({ length: count }, (_, index) => work(index)))
}

/** Starts a load of `key` and holds it. The function it gives lets the loader return `'old'`. */
export function holdLoad(cache: Cache, key: string): Promise<() => Promise<unknown>> {
  return new Promise((started, failed) => {
    const result = cache.remember(key, '1m', () => {
      return new Promise((finish) => started(() => (finish('old'), result)))
    })
    result.then(() => failed(new Error('the loader did not run')), failed)
  })
}
