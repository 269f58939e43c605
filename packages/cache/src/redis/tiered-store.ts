import { Context } from '@tenonjs/context'
import { assertShape, parseDuration, shape, type Duration } from '@tenonjs/support'
import type { Awaitable, CacheStore, StoreEntry } from '../cache-store.js'
import type { CacheLogger } from '../reporter.js'
import { memoryShapes, MemoryStore, type MemoryStoreOptions } from '../stores/memory-store.js'
import type { RedisCacheClient } from './client-adapters.js'
import { isNotPermitted, RedisCommands, type Invalidation } from './redis-commands.js'
import type { RedisStoreOptions } from './redis-store.js'

export interface TieredStoreOptions extends RedisStoreOptions, MemoryStoreOptions {
  /** The longest that a copy stays in memory. Default `'1m'`. */
  readonly localTtl?: Duration | undefined
  /** Told once if the Redis user may not use the channel. Default: the console. */
  readonly logger?: CacheLogger | undefined
}

const optionsShape = shape.object({
  ...memoryShapes,
  timeout: shape.positiveDuration(),
  localTtl: shape.positiveDuration(),
  logger: shape.methods('warn'),
})

/** Memory in front of Redis. A change in one process drops the copies in all the others. */
export class TieredStore implements CacheStore {
  readonly scope = 'shared'
  readonly #redis: RedisCommands
  readonly #copies: MemoryTier
  readonly #invalidations: InvalidationSubscriber

  constructor(client: RedisCacheClient, options: TieredStoreOptions = {}) {
    assertShape(optionsShape, options, 'tiered store options')
    const { timeout, localTtl = '1m', logger = console, ...limits } = options
    let warned = false
    const onChannelRefused = (): void => {
      if (warned) return
      warned = true
      logger.warn(
        `The Redis user of a tiered cache store may not use the channel ${CHANNEL}, so the store reads ` +
          `from Redis each time and cannot tell other processes of changes. Grant it: ACL SETUSER <user> &${CHANNEL} +publish +subscribe`,
      )
    }
    this.#redis = new RedisCommands(client, timeout, onChannelRefused)
    this.#copies = new MemoryTier(limits, parseDuration(localTtl))
    this.#invalidations = new InvalidationSubscriber(this.#redis, this.#copies, onChannelRefused)
  }

  get(key: string): Awaitable<string | undefined> {
    if (!this.#invalidations.ensureSubscribed()) return this.#redis.get(key)
    return this.#copies.get(key) ?? this.#copies.fill(key, () => this.#redis.getWithTtl(key))
  }

  set(key: string, entry: StoreEntry): Promise<void> {
    return this.#changing(key, this.#redis.put(key, entry, keyChanged(key)))
  }

  delete(key: string): Promise<void> {
    return this.#changing(key, this.#redis.put(key, undefined, keyChanged(key)))
  }

  async clear(prefix: string): Promise<void> {
    // Even a clear that fails part-way has removed entries.
    await this.#redis.clear(prefix).finally(() => {
      this.#copies.dropAll(prefix)
      return this.#redis.publish(prefixCleared(prefix))
    })
  }

  swap(key: string, expected: string | undefined, next: StoreEntry | undefined): Promise<boolean> {
    return this.#changing(key, this.#redis.swap(key, expected, next, keyChanged(key)))
  }

  /** Ends its subscription. The client stays open. */
  close(): void {
    this.#invalidations.close()
  }

  /** This process must see its own change at once, before the invalidation comes back. */
  #changing<T>(key: string, change: Promise<T>): Promise<T> {
    return change.finally(() => this.#copies.drop(key))
  }
}

/** Local copies of entries. A value is not kept if its key was invalidated while it was read. */
class MemoryTier {
  readonly #memory: MemoryStore
  readonly #maxTtlMs: number
  readonly #reads = new Map<string, object>()

  constructor(options: MemoryStoreOptions, maxTtlMs: number) {
    this.#memory = new MemoryStore(options)
    this.#maxTtlMs = maxTtlMs
  }

  get(key: string): string | undefined {
    return this.#memory.get(key)
  }

  async fill(
    key: string,
    read: () => Promise<StoreEntry | undefined>,
  ): Promise<string | undefined> {
    const readId = this.#reads.get(key) ?? {}
    this.#reads.set(key, readId)
    const startedAt = Date.now()
    let entry: StoreEntry | undefined
    try {
      entry = await read()
      return entry?.text
    } finally {
      if (this.#reads.get(key) === readId) {
        this.#reads.delete(key)
        if (entry) this.#keep(key, entry, Date.now() - startedAt)
      }
    }
  }

  drop(key: string): void {
    this.#reads.delete(key)
    this.#memory.delete(key)
  }

  dropAll(prefix = ''): void {
    this.#reads.clear()
    this.#memory.clear(prefix)
  }

  #keep(key: string, { text, ttlMs = Infinity }: StoreEntry, ageMs: number): void {
    const left = Math.min(ttlMs - ageMs, this.#maxTtlMs)
    try {
      if (left > 0) this.#memory.set(key, { text, ttlMs: left })
    } catch {
      // An entry too large for memory is read from Redis each time.
    }
  }
}

const CHANNEL = 'tenon:cache:1'
const KEY = 'k'
const PREFIX = 'p'
const RETRY_MS = 250
const RETRY_REFUSED_MS = 30_000

const keyChanged = (key: string): Invalidation => [CHANNEL, KEY + key]
const prefixCleared = (prefix: string): Invalidation => [CHANNEL, PREFIX + prefix]

/** Drops local copies as other processes change entries, and all of them if it may miss a change. */
class InvalidationSubscriber {
  readonly #redis: RedisCommands
  readonly #copies: MemoryTier
  readonly #onRefused: () => void
  #stop: (() => void) | undefined
  #connecting = false
  #retryAt = 0
  #closed = false

  constructor(redis: RedisCommands, copies: MemoryTier, onRefused: () => void) {
    this.#onRefused = onRefused
    this.#redis = redis
    this.#copies = copies
  }

  /** Whether it is subscribed now. If not, it starts to connect. */
  ensureSubscribed(): boolean {
    if (this.#stop) return true
    if (!this.#connecting && !this.#closed && performance.now() >= this.#retryAt) {
      void Context.detach(() => this.#connect())
    }
    return false
  }

  close(): void {
    this.#closed = true
    this.#disconnect()
  }

  async #connect(): Promise<void> {
    this.#connecting = true
    let lost = false
    try {
      this.#stop = await this.#redis.subscribe(CHANNEL, {
        onMessage: (message) => this.#apply(message),
        onLost: () => {
          if (!lost) this.#disconnect()
          lost = true
        },
      })
      if (lost || this.#closed) this.#disconnect()
    } catch (error) {
      // Reads go to Redis meanwhile, and report it if that is down too.
      const refused = isNotPermitted(error)
      if (refused) this.#onRefused()
      this.#retryAt = performance.now() + (refused ? RETRY_REFUSED_MS : RETRY_MS)
    }
    this.#connecting = false
  }

  #apply(message: string): void {
    if (message[0] === KEY) this.#copies.drop(message.slice(1))
    else this.#copies.dropAll(message[0] === PREFIX ? message.slice(1) : '')
  }

  #disconnect(): void {
    this.#stop?.()
    this.#stop = undefined
    this.#copies.dropAll()
  }
}
