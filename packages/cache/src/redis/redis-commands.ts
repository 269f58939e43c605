import { messageOf } from '@tenonjs/contracts'
import { assertShape, parseDuration, shape, type Duration } from '@tenonjs/support'
import type { StoreEntry } from '../cache-store.js'
import { CircuitBreaker } from './circuit-breaker.js'
import {
  ioredisAdapter,
  tenonAdapter,
  type ClientAdapter,
  type Listener,
  type RedisCacheClient,
} from './client-adapters.js'

/** Read in place of a list or a hash. It counts as a miss, and a swap can replace it. */
const WRONG_TYPE = 'a Redis key of another type'

/**
 * A conditional write of one key, so it runs on a Cluster too. It publishes the invalidation in the
 * same step, so that a writer that dies cannot leave other processes with an old copy.
 * It gives 0 if the condition failed, 1 for a write, and 2 for a write that it may not publish.
 */
const CHANGE = `
local condition, expected, ttl, text, channel, message = unpack(ARGV)
if condition ~= 'always' then
  local found = redis.pcall('GET', KEYS[1])
  if type(found) == 'table' then found = '${WRONG_TYPE}' end
  if found ~= (condition == 'equal' and expected) then return 0 end
end
if ttl == 'delete' then redis.call('DEL', KEYS[1])
elseif ttl == 'forever' then redis.call('SET', KEYS[1], text)
else redis.call('SET', KEYS[1], text, 'PX', ttl) end
if channel ~= '' and type(redis.pcall('PUBLISH', channel, message)) == 'table' then return 2 end
return 1`

const READ_WITH_TTL = `return { redis.call('PTTL', KEYS[1]), redis.call('GET', KEYS[1]) }`

export type Invalidation = readonly [channel: string, message: string]

const NO_INVALIDATION: Invalidation = ['', '']
const clientShape = shape.methods('get', 'eval', 'unlink')

/** The commands that the Redis store and the tiered store send. */
export class RedisCommands {
  readonly #client: RedisCacheClient
  readonly #adapter: ClientAdapter
  readonly #timeoutMs: number
  readonly #onChannelRefused: (() => void) | undefined
  readonly #breaker: CircuitBreaker

  constructor(client: RedisCacheClient, timeout: Duration = '1s', onChannelRefused?: () => void) {
    assertShape(clientShape, client, 'Redis client')
    this.#client = client
    this.#onChannelRefused = onChannelRefused
    this.#adapter = 'scanKeys' in client ? tenonAdapter(client) : ioredisAdapter(client)
    this.#timeoutMs = parseDuration(timeout)
    this.#breaker = new CircuitBreaker(this.#timeoutMs, client, this.#adapter)
  }

  get(key: string): Promise<string | undefined> {
    return this.#read(() => this.#client.get(key)).then((text) => text ?? undefined, orWrongType)
  }

  async getWithTtl(key: string): Promise<StoreEntry | undefined> {
    const reply = await this.#read(() => this.#client.eval(READ_WITH_TTL, 1, key)).catch(
      (error: unknown) => [-1, orWrongType(error)],
    )
    // A missing key is null in one version of the protocol and false in the other.
    const [ttlMs, text] = reply as [number, unknown]
    return typeof text === 'string' ? { text, ttlMs: ttlMs < 0 ? undefined : ttlMs } : undefined
  }

  async put(
    key: string,
    entry: StoreEntry | undefined,
    invalidation?: Invalidation,
  ): Promise<void> {
    if (invalidation) await this.#change(key, 'always', '', entry, invalidation)
    else if (!entry) await this.#breaker.run(() => this.#client.unlink(key))
    else await this.#breaker.run(() => this.#set(key, entry))
  }

  async swap(
    key: string,
    expected: string | undefined,
    next: StoreEntry | undefined,
    invalidation = NO_INVALIDATION,
  ): Promise<boolean> {
    if (expected === undefined) return this.#change(key, 'absent', '', next, invalidation)
    if (await this.#change(key, 'equal', expected, next, invalidation)) return true
    // Bytes that are not UTF-8, written by some other program, do not survive being read as text.
    if (!expected.includes('\ufffd')) return false
    const bytes = await this.#breaker.run(() => this.#client.getBuffer(key))
    return bytes?.toString() === expected && this.#change(key, 'equal', bytes, next, invalidation)
  }

  async clear(prefix: string): Promise<void> {
    for await (const keys of this.#adapter.scan(prefix, (command) => this.#breaker.run(command))) {
      // One command cannot span the slots of a Cluster.
      const groups = this.#adapter.isCluster ? keys.map((key) => [key]) : [keys]
      await Promise.all(
        groups.map((group) => this.#breaker.run(() => this.#client.unlink(...group))),
      )
    }
  }

  async publish([channel, message]: Invalidation): Promise<void> {
    try {
      await this.#breaker.run(() => this.#client.publish(channel, message))
    } catch (error) {
      if (!isNotPermitted(error)) throw error
      this.#onChannelRefused?.()
    }
  }

  subscribe(channel: string, listener: Listener): Promise<() => void> {
    return this.#adapter.subscribe(channel, listener, this.#timeoutMs)
  }

  /** In a known outage a read fails at once. A write is always tried, since it may be a delete. */
  #read<T>(command: () => Promise<T>): Promise<T> {
    if (this.#adapter.isOffline()) return Promise.reject(new Error('Redis is not connected'))
    if (this.#breaker.isOpen()) return Promise.reject(new Error('Redis is not answering'))
    this.#adapter.batchWrites()
    return this.#breaker.run(command)
  }

  #set(key: string, { text, ttlMs }: StoreEntry): Promise<unknown> {
    return ttlMs === undefined ? this.#client.set(key, text) : this.#client.psetex(key, ttlMs, text)
  }

  async #change(
    key: string,
    condition: 'always' | 'absent' | 'equal',
    expected: string | Buffer,
    next: StoreEntry | undefined,
    invalidation: Invalidation,
  ): Promise<boolean> {
    const ttl = next ? (next.ttlMs ?? 'forever') : 'delete'
    const args = [condition, expected, ttl, next?.text ?? '', ...invalidation]
    const reply = Number(await this.#breaker.run(() => this.#client.eval(CHANGE, 1, key, ...args)))
    if (reply === 2) this.#onChannelRefused?.()
    return reply > 0
  }
}

export function isNotPermitted(error: unknown): boolean {
  return messageOf(error).includes('NOPERM')
}

function orWrongType(error: unknown): string {
  if (messageOf(error).includes('WRONGTYPE')) return WRONG_TYPE
  throw error
}
