import type { CacheRecord } from './record.js'

interface DecodedValue {
  readonly text: string
  readonly record: CacheRecord
  readonly copy: Copier
}

const MAX_ENTRIES = 2000
const MAX_TOTAL_LENGTH = 2 ** 21
const MAX_LENGTH = 2 ** 17
const SAMPLE_RATE = 1 / 16

/**
 * Often-read values, kept decoded because copying is several times faster than parsing. It cannot
 * serve a stale one: the store is still read, and must give the very same text.
 */
export class DecodedValues {
  readonly #values = new Map<string, DecodedValue>()
  #length = 0

  get(key: string, text: string): DecodedValue | undefined {
    const found = this.#values.get(key)
    return found?.text === text ? found : undefined
  }

  /** Keeps a random sample, so that a key which is seldom read is seldom prepared. */
  offer(key: string, text: string, record: CacheRecord, prepare: () => Copier | undefined): void {
    if (Math.random() > SAMPLE_RATE || key.length + text.length > MAX_LENGTH) return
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
    const found = this.#values.get(key)
    if (found) this.#length -= key.length + found.text.length
    this.#values.delete(key)
  }
}

export type Copier = () => unknown

/**
 * Prepares fast copying of a tree of plain objects, lists and dates, which the caller must not change later.
 * @returns `undefined` for any other value, and for one that holds an object twice.
 */
export function copierOf(value: unknown, seen: Set<object> = new Set()): Copier | undefined {
  if (typeof value !== 'object' || value === null) return () => value
  if (seen.has(value)) return undefined
  seen.add(value)
  const prototype: unknown = Object.getPrototypeOf(value)
  if (prototype === Date.prototype) {
    const time = (value as Date).getTime()
    return () => new Date(time)
  }
  const isList = prototype === Array.prototype
  if (!isList && prototype !== Object.prototype) return undefined

  const keys: (string | number)[] = []
  const copiers: Copier[] = []
  for (const [key, item] of Object.entries(value)) {
    if (typeof item !== 'object' || item === null) continue
    const copier = copierOf(item, seen)
    if (!copier) return undefined
    keys.push(isList ? Number(key) : key)
    copiers.push(copier)
  }
  // Separate closures for lists and objects keep the property writes in each monomorphic.
  if (isList) {
    return () => {
      const list = (value as unknown[]).slice()
      for (let at = 0; at < keys.length; at++) list[keys[at] as number] = copiers[at]!()
      return list
    }
  }
  return () => {
    const object: Record<string, unknown> = { ...value }
    for (let at = 0; at < keys.length; at++) object[keys[at]!] = copiers[at]!()
    return object
  }
}
