import { createPool, type Pool, type PoolOptions } from '@tenonjs/pool'
import { isRefusal } from '../redis-errors.js'
import type { Dialer } from './dialer.js'
import { InFlight } from './in-flight.js'
import type { Job, Runner } from './job.js'
import { loadLibrary } from './library.js'
import { Link } from './link.js'

export type PoolServices = Pick<PoolOptions, 'frequency' | 'logger'>

/** The connections that one caller at a time has to itself. */
export class LinkPool implements Runner {
  readonly #dialer: Dialer
  readonly #shared: Link
  readonly #pool: Pool<Link>
  readonly #inFlight = new InFlight()
  readonly #blocked = new Set<Link>()
  #closed = false

  constructor(dialer: Dialer, shared: Link, services: PoolServices) {
    const { name, pool, patienceMs, timeoutMs } = dialer.settings
    this.#dialer = dialer
    this.#shared = shared
    this.#pool = createPool({
      ...pool,
      ...services,
      name: `redis.${name}`,
      waitTimeout: `${patienceMs}ms`,
      closeTimeout: `${timeoutMs}ms`,
      create: () => new Link(dialer, 'pooled'),
    })
  }

  run<T>(job: Job<T>): Promise<T> {
    loadLibrary()
    const start = performance.now()
    const result = this.use((link) => this.runOn(link, job, performance.now() - start))
    return job.blockMs ? result : result.finally(this.#inFlight.begin())
  }

  /** `work` starts once the commands already on the shared connection are answered. */
  use<T>(work: (link: Link) => Promise<T>): Promise<T> {
    const earlier = this.#shared.inFlight.finished()
    return this.#pool.use(async (link) => {
      await earlier
      return work(link)
    })
  }

  async runOn<T>(link: Link, job: Job<T>, spentMs = 0): Promise<T> {
    const { failures, settings } = this.#dialer
    if (spentMs >= settings.patienceMs) {
      throw failures.unavailable(job.label, new Error('earlier commands used up its timeout'))
    }
    if (!job.blockMs) return link.run(job, spentMs)
    if (this.#closed) throw failures.closed()
    this.#blocked.add(link)
    const stopProbing = job.blockMs === Infinity ? this.#probe(link, job) : undefined
    try {
      return await link.run(job, spentMs)
    } catch (error) {
      throw this.#closed ? failures.closed() : error
    } finally {
      stopProbing?.()
      this.#blocked.delete(link)
    }
  }

  /** Interrupts blocking commands, and lets transactions finish. */
  async close(): Promise<void> {
    this.#closed = true
    for (const link of this.#blocked) link.line.hangUp(this.#dialer.failures.closed())
    await this.#inFlight.finished()
    await this.#pool.close()
  }

  /** A wait with no end cannot tell a frozen server from an empty list, so ask on the side. */
  #probe(link: Link, { label, key }: Job): () => void {
    let waiting = true
    const ask: Job = {
      label,
      send: (client) => (key === undefined ? client.ping() : client.type(key)),
    }
    const timer = setInterval(() => {
      this.#shared.run(ask).catch((error: Error) => {
        if (waiting && !isRefusal(error.cause)) link.line.hangUp(error)
      })
    }, this.#dialer.settings.timeoutMs).unref()
    return () => {
      waiting = false
      clearInterval(timer)
    }
  }
}
