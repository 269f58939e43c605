import { setTimeout as sleep } from 'node:timers/promises'
import { Context } from '@tenonjs/context'
import { MAX_TIMER_MS } from '@tenonjs/support'
import type { Dialect, RedisCacheClient } from './redis-client.js'

const STALL_MEMORY_MS = 5000
const PROBE_PAUSE_MS = 50
const START_UP_GRACE = 3

/** Limits how long commands take, whatever the client's own settings, and remembers a stall. */
export class Watchdog {
  readonly #timeoutMs: number
  readonly #client: RedisCacheClient
  readonly #dialect: Dialect
  #sent = 0
  #lastAnswered = 0
  #stalledUntil = 0
  #probing = false

  constructor(timeoutMs: number, client: RedisCacheClient, dialect: Dialect) {
    this.#timeoutMs = Math.min(timeoutMs, MAX_TIMER_MS)
    this.#client = client
    this.#dialect = dialect
  }

  /** Whether a command went unanswered, and none was answered since. Asking keeps the probe going. */
  isStalled(): boolean {
    if (this.#stalledUntil === 0 || performance.now() > this.#stalledUntil) return false
    this.#stalledUntil = performance.now() + STALL_MEMORY_MS
    return true
  }

  run<T>(command: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const reply = command()
      const number = ++this.#sent
      let answered = this.#lastAnswered
      let settled = false
      const wasStartingUp = answered === 0 ? startUpGrace() : undefined
      const judge = (): void => {
        if (settled) return
        // A long queue that is moving is no outage.
        const moving = this.#lastAnswered > answered && this.#lastAnswered < number
        if (moving || wasStartingUp?.()) {
          answered = this.#lastAnswered
          timer.refresh()
          return
        }
        this.#stall()
        reject(new Error(`Redis did not answer within ${this.#timeoutMs}ms`))
      }
      // After a busy spell timers fire before sockets are read, so the reply gets one more turn.
      const timer = setTimeout(() => setImmediate(judge), this.#timeoutMs)
      reply.then(
        (value) => {
          settled = true
          clearTimeout(timer)
          this.#lastAnswered = number
          this.#stalledUntil = 0
          resolve(value)
        },
        (error: Error) => {
          settled = true
          clearTimeout(timer)
          if (this.#dialect.isOutage(error)) this.#stall()
          reject(error)
        },
      )
    })
  }

  #stall(): void {
    // On a Cluster, one silent node says nothing of the others.
    if (this.#dialect.isCluster) return
    this.#stalledUntil = performance.now() + STALL_MEMORY_MS
    if (!this.#probing) void Context.detach(() => this.#probeUntilAnswered())
  }

  async #probeUntilAnswered(): Promise<void> {
    this.#probing = true
    while (performance.now() < this.#stalledUntil) {
      try {
        await this.#client.ping()
        this.#stalledUntil = 0
      } catch {
        await sleep(PROBE_PAUSE_MS, undefined, { ref: false })
      }
    }
    this.#probing = false
  }
}

/** Connecting takes many turns of the event loop, which a process that is starting seldom spares. */
function startUpGrace(): () => boolean {
  let since = performance.eventLoopUtilization()
  let left = START_UP_GRACE
  return () => {
    const { utilization } = performance.eventLoopUtilization(since)
    since = performance.eventLoopUtilization()
    return utilization > 0.5 && left-- > 0
  }
}
