import type { RedisClient } from '@tenonjs/contracts'
import { assertShape, shape } from '@tenonjs/support'
import { rethrowSafely } from './store-error.js'
import type { SessionStore } from './session-store.js'

/** What the store needs of a client. ioredis's `Redis` and `Cluster` both have it. */
export type RedisSessionClient = Pick<RedisClient, 'getex' | 'eval'>

export interface RedisSessionStoreOptions {
  /** Starts every key. Default `session:`. */
  readonly prefix?: string | undefined
}

// An empty argument means no payload. It touches one key, so it runs on a Cluster too.
const SWAP = `
if (redis.call('GET', KEYS[1]) or '') ~= ARGV[1] then return 0 end
if ARGV[2] == '' then redis.call('DEL', KEYS[1])
else redis.call('SET', KEYS[1], ARGV[2], 'PX', ARGV[3]) end
return 1`

/** Keeps each session under one key that Redis expires. It needs Redis 6.2 or later. */
export class RedisSessionStore implements SessionStore {
  readonly #client: RedisSessionClient
  readonly #prefix: string

  constructor(client: RedisSessionClient, options: RedisSessionStoreOptions = {}) {
    assertShape(shape.methods('getex', 'eval'), client, 'Redis client')
    assertShape(shape.object({ prefix: shape.string() }), options, 'Redis store options')
    this.#client = client
    this.#prefix = options.prefix ?? 'session:'
  }

  async read(id: string, ttlMs: number): Promise<string | undefined> {
    return (
      (await this.#client.getex(this.#prefix + id, 'PX', ttlMs).catch(rethrowSafely)) ?? undefined
    )
  }

  async swap(
    id: string,
    expected: string | undefined,
    next: string | undefined,
    ttlMs: number,
  ): Promise<boolean> {
    const key = this.#prefix + id
    const swapped = this.#client.eval(SWAP, 1, key, expected ?? '', next ?? '', ttlMs)
    return Number(await swapped.catch(rethrowSafely)) === 1
  }
}
