import { sanitizeError, type TenonError } from '@tenonjs/contracts'
import type { Settings } from '../config/settings.js'
import { ConnectionPool, ReservedConnection, type PoolServices } from './connection-pool.js'
import { Connection, type Executor, type Operation } from './connection.js'
import { Connector } from './connector.js'
import { Subscriber, type Subscription, type SubscriptionRequest } from './subscriber.js'

/** All the sockets of one named connection. It chooses which one an operation goes to. */
export class ConnectionGroup implements Executor {
  readonly connector: Connector
  readonly #shared: Connection
  readonly #pool: ConnectionPool
  readonly #subscriber: Subscriber
  #closing: Promise<void> | undefined

  constructor(settings: Settings, { frequency, logger }: PoolServices) {
    const warn = (error: TenonError): void =>
      logger
        ? logger.warn(error.message, { redis: settings.name, error })
        : process.emitWarning(sanitizeError(error))
    this.connector = new Connector(settings)
    this.#shared = new Connection(this.connector, 'shared')
    this.#pool = new ConnectionPool(this.connector, this.#shared, { frequency, logger })
    this.#subscriber = new Subscriber(this.connector, warn)
  }

  run<T>(operation: Operation<T>): Promise<T> {
    if (this.#closing) return Promise.reject(this.connector.errors.closed())
    return operation.exclusive ? this.#pool.run(operation) : this.#shared.run(operation)
  }

  async reserve<T>(work: (executor: Executor) => T): Promise<Awaited<T>> {
    if (this.#closing) throw this.connector.errors.closed()
    return this.#pool.use(async (connection): Promise<Awaited<T>> => {
      const reserved = new ReservedConnection(connection, this.#pool, this.connector.errors)
      try {
        return await work(reserved)
      } finally {
        await reserved.end()
      }
    })
  }

  subscribe(request: SubscriptionRequest): Promise<Subscription> {
    return this.#subscriber.add(request)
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
