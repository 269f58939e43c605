import { traced } from '@tenonjs/context'
import { sanitizeError, type EventDispatcher, type Logger } from '@tenonjs/contracts'
import { CacheHit, CacheMiss } from './events.js'

export type CacheLogger = Pick<Logger, 'warn'>
export type CacheEvents = Pick<EventDispatcher, 'dispatch' | 'hasListeners'>

const OUTAGE_LOG_INTERVAL_MS = 5000

const consoleLogger: CacheLogger = {
  warn: (message, fields) =>
    console.warn(message, { ...fields, error: sanitizeError(fields?.error) }),
}

/** Tells the log and the listeners what one cache does. */
export class Reporter {
  readonly store: string
  readonly #logger: CacheLogger
  readonly #events: CacheEvents | undefined
  readonly #attributes: Readonly<Record<string, string>>
  #quietUntil = 0

  constructor(store: string, logger: CacheLogger = consoleLogger, events?: CacheEvents) {
    this.store = store
    this.#attributes = { 'tenon.cache.store': store }
    this.#logger = logger
    this.#events = events
  }

  read(key: string, found: boolean): void {
    this.trace(found ? 'hit' : 'miss', () => {})
    const Event = found ? CacheHit : CacheMiss
    if (!this.#events?.hasListeners(Event)) return
    this.#events
      .dispatch(new Event(this.store, key))
      .catch((error: unknown) => this.warn(`A listener of ${Event.name} failed`, key, error))
  }

  trace<T>(name: string, work: () => T): T {
    return traced({ kind: 'cache', name, attributes: this.#attributes }, work)
  }

  warn(message: string, key: string, error: unknown): void {
    // A key can hold an id or a token. It is not enumerable, so a logger writes it only on purpose.
    const fields = Object.defineProperty({ store: this.store, error }, 'key', { value: key })
    this.#logger.warn(message, fields)
  }

  /** An outage fails every call, so only one in a while is logged. */
  outage(key: string, error: unknown): void {
    if (performance.now() < this.#quietUntil) return
    this.#quietUntil = performance.now() + OUTAGE_LOG_INTERVAL_MS
    this.warn('The cache store failed, so values are loaded without it', key, error)
  }
}
