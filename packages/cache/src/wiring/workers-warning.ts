import { availableParallelism } from 'node:os'
import { BeforeServerStart, Config, Logger } from '@tenonjs/contracts'
import { CacheManager } from '../cache-manager.js'
import { storesInUse } from './stores-in-use.js'

/** Warns about each store that the workers of a server would not share. */
export class CacheWorkersWarning {
  static readonly listen = [BeforeServerStart]
  static readonly inject = [Config, Logger, CacheManager]

  readonly #config: Config
  readonly #logger: Logger
  readonly #caches: CacheManager

  constructor(config: Config, logger: Logger, caches: CacheManager) {
    this.#config = config
    this.#logger = logger
    this.#caches = caches
  }

  handle(): void {
    const setting = this.#config.get<number | 'auto'>('server.workers', 1)
    const workers = setting === 'auto' ? availableParallelism() : setting
    if (workers < 2) return
    for (const store of storesInUse(this.#config)) {
      if (this.#caches.store(store).scope !== 'process') continue
      this.#logger.warn(
        `Each of the ${workers} workers has its own copy of the memory cache store "${store}", ` +
          'so deletes, counters and locks in one miss the others. Use redis, tiered or file.',
        { store, workers },
      )
    }
  }
}
