import type { StoreEntry } from '../cache-store.js'
import { MemoryStore, type MemoryStoreOptions } from '../stores/memory-store.js'

/** The memory tier. It never keeps what a read brought if the key changed during that read. */
export class LocalCopies {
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
    const ticket = this.#reads.get(key) ?? {}
    this.#reads.set(key, ticket)
    const startedAt = Date.now()
    let entry: StoreEntry | undefined
    try {
      entry = await read()
      return entry?.text
    } finally {
      if (this.#reads.get(key) === ticket) {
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
