import { TenonError } from '@tenonjs/contracts'
import { MAX_TIMER_MS } from '@tenonjs/support'
import { isRefusal } from '../redis-errors.js'
import type { Role } from './client-options.js'
import { abortHandshakes, gatherWrites } from './client.js'
import type { Dialer } from './dialer.js'
import { InFlight } from './in-flight.js'
import type { Client, Job, Runner } from './job.js'
import { Line, type Waiter } from './line.js'

/** Runs jobs on one connection. Each is sent at most once, and never after its deadline. */
export class Link implements Runner {
  readonly line: Line
  readonly inFlight = new InFlight()
  readonly #dialer: Dialer
  readonly #role: Role
  #gathering = false
  #closed = false

  constructor(dialer: Dialer, role: Role, onDrop?: () => void) {
    this.line = new Line(dialer, role, onDrop)
    this.#dialer = dialer
    this.#role = role
  }

  /** @param spentMs How much of the timeout has gone on waiting for this link. */
  run<T>(job: Job<T>, spentMs = 0): Promise<T> {
    const { settings, failures } = this.#dialer
    if (this.#closed) return Promise.reject(failures.closed())
    return new Promise((resolve, reject) => {
      let done: (() => void) | undefined = this.inFlight.begin()
      let timer: NodeJS.Timeout | undefined
      const finish = (): void => {
        clearTimeout(timer)
        done?.()
        done = undefined
      }
      const fail = (error: unknown): void => {
        finish()
        reject(error)
      }
      const send = (client: Client, leftMs: number): void => {
        const sentAt = performance.now()
        const limit = job.blockMs ? job.blockMs + settings.timeoutMs : leftMs
        if (limit <= MAX_TIMER_MS) timer = setTimeout(() => fail(this.#expire(job, client)), limit)
        this.#send(job, client).then(
          (result) => {
            finish()
            resolve(result)
          },
          (error: unknown) => done && fail(this.#explain(job, error, performance.now() - sentAt)),
        )
      }

      const leftMs = Math.max(1, Math.round(settings.timeoutMs - spentMs))
      const client = this.line.client()
      if (client) send(client, leftMs)
      else this.#connect(job, leftMs, send, fail)
    })
  }

  /** Ends the connection for good. Whatever is still running fails. */
  close(): void {
    this.#closed = true
    this.line.hangUp(this.#dialer.failures.closed())
  }

  #connect(
    { label }: Job,
    limitMs: number,
    send: (client: Client, leftMs: number) => void,
    fail: (error: unknown) => void,
  ): void {
    const { failures, settings } = this.#dialer
    const waiter: Waiter = {
      connected(client) {
        clearTimeout(timer)
        send(client, Math.max(1, Math.round(deadline - performance.now())))
      },
      failed: (reason) => {
        clearTimeout(timer)
        this.line.leave(waiter)
        fail(this.#closed ? failures.closed() : failures.unavailable(label, reason))
      },
    }
    this.line.wait(waiter)
    const deadline = performance.now() + limitMs
    const expire = (): void => waiter.failed(new Error(`not ready within ${settings.timeoutMs}ms`))
    const timer = setTimeout(expire, limitMs)
  }

  #send<T>(job: Job<T>, client: Client): Promise<T> {
    if (!this.#gathering) {
      this.#gathering = true
      gatherWrites(client, () => (this.#gathering = false))
    }
    try {
      return job.send(client)
    } catch (error) {
      return Promise.reject(error)
    }
  }

  #expire({ label }: Job, client: Client): TenonError {
    const error = this.#dialer.failures.timeout(label)
    // A shared socket is closed by its own timeout, and only if it has gone silent.
    if (this.#role === 'pooled') this.line.hangUp(error)
    else abortHandshakes(client)
    return error
  }

  #explain({ label, blockMs }: Job, error: unknown, waitedMs: number): TenonError {
    const { failures, settings } = this.#dialer
    if (error instanceof TenonError) return error
    if (isRefusal(error)) return failures.refused(label, error)
    if (this.#closed) return failures.closed()
    // ioredis reports a socket that it closed for silence as any other closed one.
    const silent = !blockMs && waitedMs >= settings.patienceMs * 0.9
    return silent ? failures.timeout(label, error) : failures.lost(label, error)
  }
}
