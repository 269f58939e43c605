import { TenonError, type HealthCheck } from '@tenonjs/contracts'
import { assertShape, nearestName } from '@tenonjs/support'
import { configShape } from './config/config-shape.js'
import type { RedisConfig } from './config/redis-config.js'
import { Redis, type RedisOptions } from './redis.js'

/** The connections of the `redis` config section, by name. */
export class RedisManager implements AsyncDisposable {
  readonly #default: string
  readonly #connections = new Map<string, Redis>()

  constructor(config: RedisConfig = {}, options: Omit<RedisOptions, 'name'> = {}) {
    assertShape(configShape, config, 'Redis config')
    this.#default = config.default ?? 'default'
    for (const [name, settings] of Object.entries(config.connections ?? { default: {} })) {
      if (settings !== undefined)
        this.#connections.set(name, new Redis(settings, { ...options, name }))
    }
  }

  /** The connection of this name, or the default one. It opens no socket. */
  connection(name: string = this.#default): Redis {
    const found = this.#connections.get(name)
    if (found) return found
    const names = this.names()
    const nearest = nearestName(String(name), names)
    throw new TenonError(
      'TENON_REDIS_UNKNOWN_CONNECTION',
      `no Redis connection is named "${name}"`,
      {
        details: [nearest ? `Did you mean "${nearest}"?` : `Known: ${names.join(', ') || 'none'}.`],
        hint: 'Add it under "connections" in config/autoload/redis.ts.',
      },
    )
  }

  names(): string[] {
    return [...this.#connections.keys()]
  }

  /** Closes every connection. */
  async close(): Promise<void> {
    await Promise.all([...this.#connections.values()].map((redis) => redis.close()))
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }
}

export class RedisHealthCheck implements HealthCheck {
  static readonly inject = [RedisManager]
  readonly #manager: RedisManager

  constructor(manager: RedisManager) {
    this.#manager = manager
  }

  async check(): Promise<void> {
    const manager = this.#manager
    await Promise.all(manager.names().map((name) => manager.connection(name).checkHealth()))
  }
}
