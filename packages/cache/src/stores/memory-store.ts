import { TenonError } from '@tenonjs/contracts'
import { assertShape, parseSize, shape, type Shape, type Size } from '@tenonjs/support'
import { LRUCache } from 'lru-cache'
import type { CacheStore, StoreEntry } from '../cache-store.js'

export interface MemoryStoreOptions {
  /** Default 10,000. */
  readonly maxEntries?: number | undefined
  /** The most that keys and serialized values may add up to. Default `'64mb'`. */
  readonly maxSize?: Size | undefined
}

export const memoryShapes: Readonly<Record<keyof MemoryStoreOptions, Shape>> = {
  maxEntries: shape.integer({ min: 1 }),
  maxSize: shape.size(),
}

interface Entry {
  readonly text: string
  readonly expiresAt: number
}

const MAX_PINNED = 100_000
const FIRST_PRUNE_AT = 64

/** Keeps entries in this process. When full, it drops the least recently used. */
export class MemoryStore implements CacheStore {
  readonly scope = 'process'
  readonly #maxEntries: number
  readonly #entries: LRUCache<string, Entry>
  readonly #pinned = new Map<string, Entry>()
  #pruneAt = FIRST_PRUNE_AT

  constructor(options: MemoryStoreOptions = {}) {
    assertShape(shape.object(memoryShapes), options, 'memory store options')
    // Not the library's `max`, which allocates every entry up front.
    this.#maxEntries = options.maxEntries ?? 10_000
    this.#entries = new LRUCache({ maxSize: Math.max(1, parseSize(options.maxSize ?? '64mb')) })
  }

  get(key: string): string | undefined {
    const entry = this.#entries.get(key) ?? this.#pinned.get(key)
    if (entry === undefined || entry.expiresAt === Infinity || entry.expiresAt > Date.now()) {
      return entry?.text
    }
    this.delete(key)
    return undefined
  }

  set(key: string, { text, ttlMs = Infinity, pinned }: StoreEntry): void {
    // First, so that a refused write leaves no older value to be served.
    this.delete(key)
    const entry = { text, expiresAt: Date.now() + ttlMs }
    if (pinned) return this.#pin(key, entry)
    const size = Math.max(1, Buffer.byteLength(key) + Buffer.byteLength(text))
    if (size > this.#entries.maxSize) {
      throw full(`an entry of ${size} bytes is over its maxSize of ${this.#entries.maxSize}`)
    }
    if (this.#entries.size >= this.#maxEntries) this.#entries.pop()
    this.#entries.set(key, entry, { size })
  }

  delete(key: string): void {
    if (!this.#pinned.delete(key)) this.#entries.delete(key)
  }

  clear(prefix: string): void {
    for (const key of [...this.#entries.keys(), ...this.#pinned.keys()]) {
      if (key.startsWith(prefix)) this.delete(key)
    }
  }

  swap(key: string, expected: string | undefined, next: StoreEntry | undefined): boolean {
    if (this.get(key) !== expected) return false
    if (next) this.set(key, next)
    else this.delete(key)
    return true
  }

  #pin(key: string, entry: Entry): void {
    if (this.#pinned.size >= this.#pruneAt) {
      // Reading an expired entry removes it.
      for (const held of this.#pinned.keys()) this.get(held)
      this.#pruneAt = Math.min(MAX_PINNED, FIRST_PRUNE_AT + 2 * this.#pinned.size)
      if (this.#pinned.size >= MAX_PINNED) throw full(`it has ${MAX_PINNED} locks and loads`)
    }
    this.#pinned.set(key, entry)
  }
}

function full(reason: string): TenonError {
  return new TenonError('TENON_CACHE_FULL', `the memory store has no room: ${reason}`, {
    hint: 'Store less, raise "maxSize", or use the redis or file store.',
  })
}
