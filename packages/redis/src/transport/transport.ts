import type { TenonError } from '@tenonjs/contracts'
import type { Settings } from '../config/settings.js'
import type { Subscription } from '../subscription.js'
import { Dialer } from './dialer.js'
import type { Job, Runner } from './job.js'
import { LinkPool, type PoolServices } from './link-pool.js'
import { Link } from './link.js'
import { Reservation } from './reservation.js'
import { Subscriber, type Interest } from './subscriber.js'

/** All the sockets of one named connection. It chooses which one a job goes to. */
export class Transport implements Runner {
  readonly dialer: Dialer
  readonly #shared: Link
  readonly #pool: LinkPool
  readonly #subscriber: Subscriber
  #closing: Promise<void> | undefined

  constructor(settings: Settings, { frequency, logger }: PoolServices) {
    const warn = (error: TenonError): void =>
      logger
        ? logger.warn(error.message, { redis: settings.name, error })
        : process.emitWarning(error)
    this.dialer = new Dialer(settings)
    this.#shared = new Link(this.dialer, 'shared')
    this.#pool = new LinkPool(this.dialer, this.#shared, { frequency, logger })
    this.#subscriber = new Subscriber(this.dialer, warn)
  }

  run<T>(job: Job<T>): Promise<T> {
    if (this.#closing) return Promise.reject(this.dialer.failures.closed())
    return job.exclusive ? this.#pool.run(job) : this.#shared.run(job)
  }

  async reserve<T>(work: (runner: Runner) => T): Promise<Awaited<T>> {
    if (this.#closing) throw this.dialer.failures.closed()
    return this.#pool.use(async (link): Promise<Awaited<T>> => {
      const reservation = new Reservation(link, this.#pool, this.dialer.failures)
      try {
        return await work(reservation)
      } finally {
        await reservation.end()
      }
    })
  }

  subscribe(interest: Interest): Promise<Subscription> {
    return this.#subscriber.add(interest)
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#close())
  }

  async #close(): Promise<void> {
    this.#subscriber.close()
    await Promise.all([this.#pool.close(), this.#shared.inFlight.finished()])
    this.#shared.close()
  }
}
