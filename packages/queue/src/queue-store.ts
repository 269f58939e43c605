import { Logger, WorkerBus, type ServiceContainer } from '@tenonjs/contracts'
import { DatabaseManager, type Database } from '@tenonjs/database'
import { importComponent, importPeer } from '@tenonjs/support/component'
import { DatabaseDriver } from './drivers/database-driver.js'
import type { QueueDriver } from './drivers/driver.js'
import { Outbox } from './drivers/outbox.js'
import type { QueueSettings } from './queue-config.js'

export const REDIS_PEERS = ['@tenonjs/redis', 'bullmq'].map((name) => ({
  name,
  neededBy: 'the redis queue driver',
}))

/** The app's driver, which is opened at first use. */
export class QueueStore {
  readonly db: Database
  readonly #container: ServiceContainer
  #driver: Promise<QueueDriver> | undefined

  constructor(
    readonly settings: QueueSettings,
    container: ServiceContainer,
  ) {
    this.db = container.get(DatabaseManager).connection(settings.connection)
    this.#container = container
  }

  driver(): Promise<QueueDriver> {
    return (this.#driver ??= this.#open())
  }

  async dispose(): Promise<void> {
    await (await this.#driver?.catch(() => {}))?.close()
  }

  async #open(): Promise<QueueDriver> {
    const { db, settings } = this
    const logger = this.#container.get(Logger)
    const table = new DatabaseDriver(db, settings, this.#container.get(WorkerBus), logger)
    if (settings.driver === 'database') return table
    const manager = await importComponent(
      this.#container,
      () => import('@tenonjs/redis'),
      ({ RedisManager }) => RedisManager,
      REDIS_PEERS[0]!,
    )
    const { RedisDriver } = await importPeer(
      () => import('./drivers/redis-driver.js'),
      REDIS_PEERS[1]!,
    )
    return new Outbox(
      new RedisDriver(manager.connection(settings.redis.connection), settings, logger),
      table,
      db,
    )
  }
}
