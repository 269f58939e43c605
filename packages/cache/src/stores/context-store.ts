import { Context } from '@tenonjs/context'
import { token } from '@tenonjs/contracts'
import { assertShape, shape } from '@tenonjs/support'
import type { CacheStore, StoreEntry } from '../cache-store.js'
import { memoryShapes, MemoryStore, type MemoryStoreOptions } from './memory-store.js'

/** Keeps entries for one request or command. Outside one it is empty and refuses writes. */
export class ContextStore implements CacheStore {
  readonly scope = 'request'
  readonly #token = token<MemoryStore>('an entry of the context cache')
  readonly #options: MemoryStoreOptions

  /** The limits apply to each request. */
  constructor(options: MemoryStoreOptions = {}) {
    assertShape(shape.object(memoryShapes), options, 'context store options')
    this.#options = options
  }

  get(key: string): string | undefined {
    return Context.get(this.#token)?.get(key)
  }

  set(key: string, entry: StoreEntry): void {
    this.#writable().set(key, entry)
  }

  delete(key: string): void {
    Context.get(this.#token)?.delete(key)
  }

  clear(prefix: string): void {
    Context.get(this.#token)?.clear(prefix)
  }

  swap(key: string, expected: string | undefined, next: StoreEntry | undefined): boolean {
    return this.#writable().swap(key, expected, next)
  }

  #writable(): MemoryStore {
    return Context.getOrSet(this.#token, () => new MemoryStore(this.#options))
  }
}
