import type { ModelConfig } from '@tenonjs/model'

export default {
  cache: {
    // A name from cache.stores. Several workers or machines need a shared one.
    // store: 'redis',

    // How long findFromCache remembers that a key has no row.
    missTtl: '10s',
  },
} satisfies ModelConfig
