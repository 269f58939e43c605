import type { CommandContext, CommandHandler, CommandOptions } from '@tenonjs/contracts'
import { CacheManager } from './cache-manager.js'

export class CacheClearCommand implements CommandHandler {
  static readonly command: CommandOptions = {
    name: 'cache:clear',
    description: 'Remove the entries of a cache store',
    arguments: { '[store]': 'The store to clear, instead of the default one' },
    options: { '--prefix <prefix>': 'Only the keys that start with this' },
  }
  static readonly inject = [CacheManager]

  readonly #caches: CacheManager

  constructor(caches: CacheManager) {
    this.#caches = caches
  }

  async handle({ app, args, options, output }: CommandContext): Promise<void> {
    const name = (args.store as string | undefined) ?? app.config.get<string>('cache.default')
    const cache = this.#caches.store(name)
    await cache.clear(options.prefix as string | undefined)
    if (cache.scope === 'shared') output.success(`Cleared the cache store "${name}".`)
    else
      output.warn(`The store "${name}" lives inside each server process. Restart them to clear it.`)
  }
}
