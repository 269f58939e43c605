import type { CacheRecord } from './record.js'
import type { Copier } from './values/copier.js'

export interface HotValue {
  readonly text: string
  readonly record: CacheRecord
  readonly copy: Copier
}

const MAX_ENTRIES = 2000
const MAX_TOTAL_LENGTH = 2 ** 21
const MAX_LENGTH = 2 ** 17
const ADMISSION_CHANCE = 1 / 16

/**
 * Often-read values, kept decoded because copying is several times faster than parsing. It cannot
 * serve a stale one: the store is still read, and must give the very same text.
 */
export class HotValues {
  readonly #values = new Map<string, HotValue>()
  #length = 0

  get(key: string, text: string): HotValue | undefined {
    const hot = this.#values.get(key)
    return hot?.text === text ? hot : undefined
  }

  /** Admits by chance, so that keys which are seldom read cost next to nothing. */
  offer(key: string, text: string, record: CacheRecord, prepare: () => Copier | undefined): void {
    if (Math.random() > ADMISSION_CHANCE || key.length + text.length > MAX_LENGTH) return
    this.#remove(key)
    const copy = prepare()
    if (!copy) return
    this.#values.set(key, { text, record, copy })
    this.#length += key.length + text.length
    for (const oldest of this.#values.keys()) {
      if (this.#values.size <= MAX_ENTRIES && this.#length <= MAX_TOTAL_LENGTH) break
      this.#remove(oldest)
    }
  }

  #remove(key: string): void {
    const hot = this.#values.get(key)
    if (hot) this.#length -= key.length + hot.text.length
    this.#values.delete(key)
  }
}
