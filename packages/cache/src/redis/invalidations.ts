import { Context } from '@tenonjs/context'
import type { LocalCopies } from './local-copies.js'
import type { Notice, RedisEntries } from './redis-entries.js'

const CHANNEL = 'tenon:cache:1'
const KEY = 'k'
const PREFIX = 'p'
const RETRY_MS = 250

export const keyChanged = (key: string): Notice => [CHANNEL, KEY + key]
export const prefixCleared = (prefix: string): Notice => [CHANNEL, PREFIX + prefix]

/** Drops local copies as other processes change entries, and all of them if it may miss a change. */
export class Invalidations {
  readonly #entries: RedisEntries
  readonly #copies: LocalCopies
  #stop: (() => void) | undefined
  #connecting = false
  #retryAt = 0
  #closed = false

  constructor(entries: RedisEntries, copies: LocalCopies) {
    this.#entries = entries
    this.#copies = copies
  }

  /** Whether changes are being heard. If not, it starts to connect. */
  ensure(): boolean {
    if (this.#stop) return true
    if (!this.#connecting && !this.#closed && performance.now() >= this.#retryAt) {
      void Context.detach(() => this.#connect())
    }
    return false
  }

  close(): void {
    this.#closed = true
    this.#hangUp()
  }

  async #connect(): Promise<void> {
    this.#connecting = true
    let lost = false
    try {
      this.#stop = await this.#entries.subscribe(CHANNEL, {
        onMessage: (message) => this.#apply(message),
        onLost: () => {
          if (!lost) this.#hangUp()
          lost = true
        },
      })
      if (lost || this.#closed) this.#hangUp()
    } catch {
      // Reads go to Redis meanwhile, and report it if that is down too.
      this.#retryAt = performance.now() + RETRY_MS
    }
    this.#connecting = false
  }

  #apply(message: string): void {
    if (message[0] === KEY) this.#copies.drop(message.slice(1))
    else this.#copies.dropAll(message[0] === PREFIX ? message.slice(1) : '')
  }

  #hangUp(): void {
    this.#stop?.()
    this.#stop = undefined
    this.#copies.dropAll()
  }
}
