import type { RedisClient } from '@tenonjs/contracts'
import { throttleDefaults } from './throttle-config.js'
import type { ThrottleCount, ThrottleStore } from './throttle-store.js'

/** What the store needs of a client. `Redis` from `@tenonjs/redis` and ioredis both have it. */
export type RedisThrottleClient = Pick<RedisClient, 'eval' | 'del'>

const FORMAT_VERSION = 'v1'

// Each script has one key, so it runs on a Cluster. Only Redis's clock counts.
const INCREMENT = `
local count = redis.call('INCRBY', KEYS[1], ARGV[1])
if redis.call('PTTL', KEYS[1]) < 0 then redis.call('PEXPIRE', KEYS[1], ARGV[2]) end
return {count, redis.call('PTTL', KEYS[1])}`

const GET = `return {tonumber(redis.call('GET', KEYS[1])) or 0, redis.call('PTTL', KEYS[1])}`

/** Counts in Redis, exactly, for every process that shares it. */
export class RedisThrottleStore implements ThrottleStore {
  readonly #client: RedisThrottleClient
  readonly #prefix: string

  constructor(client: RedisThrottleClient, options: { readonly prefix?: string } = {}) {
    this.#client = client
    this.#prefix = `${options.prefix ?? throttleDefaults.prefix}${FORMAT_VERSION}:`
  }

  increment(key: string, amount: number, windowMs: number): Promise<ThrottleCount> {
    return this.#run(INCREMENT, key, amount, windowMs)
  }

  async get(key: string): Promise<ThrottleCount | undefined> {
    const counted = await this.#run(GET, key)
    return counted.msLeft < 0 ? undefined : counted
  }

  async delete(key: string): Promise<void> {
    await this.#client.del(this.#prefix + key)
  }

  async #run(script: string, key: string, ...args: number[]): Promise<ThrottleCount> {
    const reply = await this.#client.eval(script, 1, this.#prefix + key, ...args)
    const [count, msLeft] = reply as unknown[]
    return { count: Number(count), msLeft: Number(msLeft) }
  }
}
