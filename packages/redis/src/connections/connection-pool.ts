import { createPool, type Pool, type PoolOptions } from '@tenonjs/pool'
import type { Redis } from 'ioredis'
import { HASH_TAGS, invalidCall, isRefusal, type RedisErrors } from '../redis-errors.js'
import { loadLibrary, nodeFor, readyNodes, type Client } from './client.js'
import {
  Connection,
  idleStopwatch,
  InFlight,
  TRANSACTION,
  type Executor,
  type Operation,
} from './connection.js'
import type { Connector } from './connector.js'

export type PoolServices = Pick<PoolOptions, 'frequency' | 'logger'>

/** Connections for one caller at a time: transactions, blocking commands, `watch` and `reserve`. */
export class ConnectionPool implements Executor {
  readonly #connector: Connector
  readonly #shared: Connection
  readonly #pool: Pool<Connection>
  readonly #inFlight = new InFlight()
  readonly #blocked = new Set<Connection>()
  #closed = false

  constructor(connector: Connector, shared: Connection, services: PoolServices) {
    const { name, pool, poolWaitMs, timeoutMs } = connector.settings
    this.#connector = connector
    this.#shared = shared
    this.#pool = createPool({
      ...pool,
      ...services,
      name: `redis.${name}`,
      waitTimeout: `${poolWaitMs}ms`,
      closeTimeout: `${timeoutMs}ms`,
      create: () => new Connection(connector, 'pooled'),
    })
  }

  run<T>(operation: Operation<T>): Promise<T> {
    loadLibrary()
    const waitedMs = idleStopwatch()
    const result = this.use((connection) => this.runOn(connection, operation, waitedMs()))
    return operation.blockMs ? result : result.finally(this.#inFlight.begin())
  }

  /** `work` starts once the commands already on the shared connection are answered. */
  use<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    const earlier = this.#shared.inFlight.finished()
    return this.#pool.use(async (connection) => {
      await earlier
      return work(connection)
    })
  }

  async runOn<T>(connection: Connection, operation: Operation<T>, spentMs = 0): Promise<T> {
    const { errors, settings } = this.#connector
    if (spentMs >= settings.poolWaitMs) {
      throw errors.unavailable(operation.label, new Error('earlier commands used up its timeout'))
    }
    if (!operation.blockMs) return connection.run(operation, spentMs)
    if (this.#closed) throw errors.closed()
    this.#blocked.add(connection)
    const stopProbing =
      operation.blockMs === Infinity ? this.#probe(connection, operation) : undefined
    try {
      return await connection.run(operation, spentMs)
    } catch (error) {
      throw this.#closed ? errors.closed() : error
    } finally {
      stopProbing?.()
      this.#blocked.delete(connection)
    }
  }

  /** Interrupts blocking commands, and lets transactions finish. */
  async close(): Promise<void> {
    this.#closed = true
    for (const connection of this.#blocked) connection.disconnect(this.#connector.errors.closed())
    await this.#inFlight.finished()
    await this.#pool.close()
  }

  /** An endless wait looks the same as a frozen server, so the shared connection checks on it. */
  #probe(connection: Connection, { label, key }: Operation): () => void {
    let waiting = true
    const probe: Operation = {
      label,
      send: (client) => (key === undefined ? client.ping() : client.type(key)),
    }
    const timer = setInterval(() => {
      this.#shared.run(probe).catch((error: Error) => {
        if (waiting && !isRefusal(error.cause)) connection.disconnect(error)
      })
    }, this.#connector.settings.timeoutMs).unref()
    return () => {
      waiting = false
      clearInterval(timer)
    }
  }
}

async function unwatch(client: Client): Promise<'OK'> {
  await Promise.all(readyNodes(client).map((node) => node.unwatch()))
  return 'OK'
}

/**
 * The connection that `watch` and `reserve` lend. A transaction goes to the socket that sent WATCH,
 * or fails: on any other socket it would commit unchecked.
 */
export class ReservedConnection implements Executor {
  readonly #connection: Connection
  readonly #pool: ConnectionPool
  readonly #errors: RedisErrors
  #client: Client | undefined
  #watchingNode: Redis | undefined
  #everWatched = false
  #blocking = 0
  #ended = false

  constructor(connection: Connection, pool: ConnectionPool, errors: RedisErrors) {
    this.#connection = connection
    this.#pool = pool
    this.#errors = errors
  }

  async run<T>(operation: Operation<T>): Promise<T> {
    if (this.#ended) {
      throw invalidCall(
        `${operation.label} was called on a reserved connection that has been given back`,
        'Await every command inside the function given to watch() or reserve().',
      )
    }
    const send = (client: Client): Promise<T> => this.#send(operation, client)
    if (operation.blockMs) this.#blocking++
    try {
      return await this.#pool.runOn(this.#connection, { ...operation, send })
    } finally {
      if (operation.blockMs) this.#blocking--
    }
  }

  /** Ends blocking commands and any WATCH, before the connection goes back to the pool. */
  async end(): Promise<void> {
    const connection = this.#connection
    const disconnect = (): void =>
      connection.disconnect(new Error('the reserved connection was given back'))
    this.#ended = true
    if (this.#blocking > 0) disconnect()
    await connection.inFlight.finished()
    if (!this.#everWatched || !connection.client()) return
    await connection.run({ label: 'UNWATCH', send: unwatch }).catch(disconnect)
  }

  #send<T>(operation: Operation<T>, client: Client): Promise<T> {
    if ((this.#client ??= client) !== client) throw this.#errors.lost(operation.label)
    const watchingNode = this.#watchingNode
    if (operation.label === 'WATCH') return this.#watch(operation, client)
    if (operation.label !== 'UNWATCH' && operation.label !== TRANSACTION)
      return operation.send(client)
    this.#watchingNode = undefined
    if (operation.label === 'UNWATCH') return unwatch(client) as Promise<T>
    return operation.send(watchingNode ?? client)
  }

  async #watch<T>(operation: Operation<T>, client: Client): Promise<T> {
    this.#everWatched = true
    const reply = await operation.send(client)
    const node = nodeFor(client, operation.key)
    if (!node) throw this.#errors.lost(operation.label)
    if ((this.#watchingNode ??= node) === node) return reply
    throw invalidCall('the watched keys are on different nodes of the Cluster', HASH_TAGS)
  }
}
