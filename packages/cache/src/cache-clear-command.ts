import type { CommandEntry } from '@tenonjs/contracts'
import { CacheManager } from './cache-manager.js'

export const clearCommand: CommandEntry = {
  name: 'cache:clear',
  description: 'Remove the entries of a cache store',
  arguments: { '[store]': 'The store to clear, instead of the default one' },
  options: { '--prefix <prefix>': 'Only the keys that start with this' },
  async handle({ app, args, options, output }) {
    const name = (args.store as string | undefined) ?? app.config.get<string>('cache.default')
    const cache = (await app.container.getAsync(CacheManager)).store(name)
    await cache.clear(options.prefix as string | undefined)
    if (cache.scope === 'shared') output.success(`Cleared the cache store "${name}".`)
    else
      output.warn(`The store "${name}" lives inside each server process. Restart them to clear it.`)
  },
}
