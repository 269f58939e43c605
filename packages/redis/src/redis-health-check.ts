import type { HealthCheck } from '@tenonjs/contracts'
import { RedisManager } from './redis-manager.js'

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
