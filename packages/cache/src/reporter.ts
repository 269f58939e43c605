import type { EventDispatcher, Logger } from '@tenonjs/contracts'
import { CacheHit, CacheMiss } from './events.js'

export type CacheLogger = Pick<Logger, 'warn'>
export type CacheEvents = Pick<EventDispatcher, 'dispatch' | 'hasListeners'>

const OUTAGE_LOG_INTERVAL_MS = 5000

/** Tells the log and the listeners what one cache does. */
export class Reporter {
  readonly store: string
  readonly #logger: CacheLogger
  readonly #events: CacheEvents | undefined
  #quietUntil = 0

  constructor(store: string, logger: CacheLogger = console, events?: CacheEvents) {
    this.store = store
    this.#logger = logger
    this.#events = events
  }

  read(key: string, found: boolean): void {
    const Event = found ? CacheHit : CacheMiss
    if (!this.#events?.hasListeners(Event)) return
    this.#events
      .dispatch(new Event(this.store, key))
      .catch((error: unknown) => this.warn(`A listener of ${Event.name} failed`, key, error))
  }

  warn(message: string, key: string, error: unknown): void {
    this.#logger.warn(message, { store: this.store, key, error })
  }

  /** An outage fails every call, so only one in a while is logged. */
  outage(key: string, error: unknown): void {
    if (performance.now() < this.#quietUntil) return
    this.#quietUntil = performance.now() + OUTAGE_LOG_INTERVAL_MS
    this.warn('The cache store failed, so values are loaded without it', key, error)
  }
}
