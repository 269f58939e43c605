import { invalidCall, type Failures } from '../redis-errors.js'
import { nodesOf } from './client.js'
import type { Client, Job, Runner } from './job.js'
import type { LinkPool } from './link-pool.js'
import type { Link } from './link.js'

const UNWATCH: Job = {
  label: 'UNWATCH',
  send: (client) =>
    Promise.all(
      nodesOf(client).flatMap((node) => (node.status === 'ready' ? [node.unwatch()] : [])),
    ),
}

/** One caller's turn with a pooled link. All of it happens on one socket, or fails. */
export class Reservation implements Runner {
  readonly #link: Link
  readonly #pool: LinkPool
  readonly #failures: Failures
  #client: Client | undefined
  #blocking = 0
  #watched = false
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
    const send = (client: Client): Promise<T> => {
      // A new socket has no WATCH, so a transaction on it would commit unchecked.
      if ((this.#client ??= client) !== client) throw this.#failures.lost(job.label)
      return job.send(client)
    }
    this.#watched ||= job.label === 'WATCH'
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
    if (this.#watched && line.client()) await this.#link.run(UNWATCH).catch(hangUp)
  }
}
