import type { SearchConfig } from '@tenonjs/search'

export default {
  // 'database', or the name of one of your own drivers.
  driver: 'database',
  // Classes that implement SearchEngine: { meili: MeiliEngine }.
  drivers: {},
  // The most results that are taken from such an engine.
  limit: 1000,
} satisfies SearchConfig
