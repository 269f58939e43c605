import { setTimeout as sleep } from 'node:timers/promises'
import { Context } from '@tenonjs/context'
import { withDeadline } from '@tenonjs/support'
import type { ClientAdapter, RedisCacheClient } from './client-adapters.js'

const OPEN_MS = 5000
const PROBE_PAUSE_MS = 50
const START_UP_EXTENSIONS = 3

/** Times commands out, whatever the client's settings. It then stays open until Redis answers. */
export class CircuitBreaker {
  readonly #timeoutMs: number
  readonly #client: RedisCacheClient
  readonly #adapter: ClientAdapter
  /** Commands are numbered, to tell whether those ahead of a slow one are being answered. */
  #lastSent = 0
  #lastAnswered = 0
  #openUntil = 0
  #probing = false

  constructor(timeoutMs: number, client: RedisCacheClient, adapter: ClientAdapter) {
    this.#timeoutMs = timeoutMs
    this.#client = client
    this.#adapter = adapter
  }

  /** Whether Redis is known not to answer. Probing stops 5 seconds after the last call of this. */
  isOpen(): boolean {
    if (this.#openUntil === 0 || performance.now() > this.#openUntil) return false
    this.#openUntil = performance.now() + OPEN_MS
    return true
  }

  async run<T>(command: () => Promise<T>): Promise<T> {
    const reply = command()
    const number = ++this.#lastSent
    const extendForStartUp = this.#lastAnswered === 0 ? startUpGrace() : undefined
    for (;;) {
      const answeredBefore = this.#lastAnswered
      let timedOut = false
      try {
        const value = await withDeadline(reply, this.#timeoutMs, () => {
          timedOut = true
          return new Error(`Redis did not answer within ${this.#timeoutMs}ms`)
        })
        this.#lastAnswered = number
        this.#openUntil = 0
        return value
      } catch (error) {
        const queueMoved = this.#lastAnswered > answeredBefore && this.#lastAnswered < number
        if (timedOut && (queueMoved || extendForStartUp?.())) continue
        if (timedOut || this.#adapter.isOutage(error as Error)) this.#open()
        throw error
      }
    }
  }

  #open(): void {
    // On a Cluster, the other nodes may be fine.
    if (this.#adapter.isCluster) return
    this.#openUntil = performance.now() + OPEN_MS
    if (!this.#probing) void Context.detach(() => this.#probeUntilAnswered())
  }

  async #probeUntilAnswered(): Promise<void> {
    this.#probing = true
    while (performance.now() < this.#openUntil) {
      try {
        await this.#client.ping()
        this.#openUntil = 0
      } catch {
        await sleep(PROBE_PAUSE_MS, undefined, { ref: false })
      }
    }
    this.#probing = false
  }
}

/** Tells whether to wait again for the first reply: a process that is busy booting connects slowly. */
function startUpGrace(): () => boolean {
  let since = performance.eventLoopUtilization()
  let left = START_UP_EXTENSIONS
  return () => {
    const { utilization } = performance.eventLoopUtilization(since)
    since = performance.eventLoopUtilization()
    return utilization > 0.5 && left-- > 0
  }
}
