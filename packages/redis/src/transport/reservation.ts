import type { Redis } from 'ioredis'
import { HASH_TAGS, invalidCall, type Failures } from '../redis-errors.js'
import { nodeFor, nodesOf } from './client.js'
import { TRANSACTION, type Client, type Job, type Runner } from './job.js'
import type { LinkPool } from './link-pool.js'
import type { Link } from './link.js'

async function unwatch(client: Client): Promise<'OK'> {
  const connected = nodesOf(client).filter((node) => node.status === 'ready')
  await Promise.all(connected.map((node) => node.unwatch()))
  return 'OK'
}

/**
 * One caller's turn with a pooled link. A transaction goes to the very socket that watches, or
 * fails: any other has no WATCH, and would commit unchecked.
 */
export class Reservation implements Runner {
  readonly #link: Link
  readonly #pool: LinkPool
  readonly #failures: Failures
  #client: Client | undefined
  #watcher: Redis | undefined
  #everWatched = false
  #blocking = 0
  #ended = false

  constructor(link: Link, pool: LinkPool, failures: Failures) {
    this.#link = link
    this.#pool = pool
    this.#failures = failures
  }

  async run<T>(job: Job<T>): Promise<T> {
    if (this.#ended) {
      throw invalidCall(
        `${job.label} was called on a reserved connection that has been given back`,
        'Await every command inside the function given to watch() or reserve().',
      )
    }
    const send = (client: Client): Promise<T> => this.#send(job, client)
    if (job.blockMs) this.#blocking++
    try {
      return await this.#pool.runOn(this.#link, { ...job, send })
    } finally {
      if (job.blockMs) this.#blocking--
    }
  }

  /** Leaves nothing on the connection for its next holder. */
  async end(): Promise<void> {
    const { line, inFlight } = this.#link
    const hangUp = (): void => line.hangUp(new Error('its reservation ended'))
    this.#ended = true
    if (this.#blocking > 0) hangUp()
    await inFlight.finished()
    if (!this.#everWatched || !line.client()) return
    await this.#link.run({ label: 'UNWATCH', send: unwatch }).catch(hangUp)
  }

  #send<T>(job: Job<T>, client: Client): Promise<T> {
    if ((this.#client ??= client) !== client) throw this.#failures.lost(job.label)
    const watcher = this.#watcher
    if (job.label === 'WATCH') return this.#watch(job, client)
    if (job.label !== 'UNWATCH' && job.label !== TRANSACTION) return job.send(client)
    this.#watcher = undefined
    if (job.label === 'UNWATCH') return unwatch(client) as Promise<T>
    return job.send(watcher ?? client)
  }

  async #watch<T>(job: Job<T>, client: Client): Promise<T> {
    this.#everWatched = true
    const reply = await job.send(client)
    const node = nodeFor(client, job.key!)
    if (!node) throw this.#failures.lost(job.label)
    if ((this.#watcher ??= node) === node) return reply
    throw invalidCall('the watched keys are on different nodes of the Cluster', HASH_TAGS)
  }
}
