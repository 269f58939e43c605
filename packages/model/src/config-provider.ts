import {
  Config,
  EventDispatcher,
  type ComponentConfig,
  type ServiceContainer,
} from '@tenonjs/contracts'
import { DatabaseManager } from '@tenonjs/database'
import { shape, type Duration } from '@tenonjs/support'
import { importComponent } from '@tenonjs/support/component'
import { genFactory, genModel, genResource, genSeeder } from './commands/generators.js'
import { seed } from './commands/seed.js'
import { ModelProvider } from './model-provider.js'
import { DEFAULT_MISS_TTL, ModelRuntime } from './runtime.js'

/** The `model` config section. */
export interface ModelConfig {
  readonly cache?: {
    /** A name from `cache.stores`. Default: the default store. */
    readonly store?: string
    /** How long `findFromCache` remembers that a key has no row. */
    readonly missTtl?: Duration
  }
}

const CACHE = { name: '@tenonjs/cache', neededBy: "a model's cache option" }

function createRuntime(container: ServiceContainer): ModelRuntime {
  const { store, missTtl = DEFAULT_MISS_TTL } =
    container.get(Config).get<ModelConfig>('model').cache ?? {}
  const databases = container.get(DatabaseManager)
  let cache: ReturnType<ModelRuntime['cache']> | undefined
  return {
    database: (name) => databases.connection(name),
    cache: () =>
      (cache ??= importComponent(
        container,
        () => import('@tenonjs/cache'),
        ({ CacheManager }) => CacheManager,
        CACHE,
      ).then((manager) => manager.store(store))),
    missTtl,
    events: container.get(EventDispatcher),
    observers: new Set(),
  }
}

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [
      {
        provide: ModelRuntime,
        useFactory: createRuntime,
        inject: [Config, DatabaseManager, EventDispatcher],
      },
    ],
    providers: [ModelProvider],
    commands: [genModel, genResource, genFactory, genSeeder, seed],
    model: { cache: { missTtl: DEFAULT_MISS_TTL } } satisfies ModelConfig,
    configSchemas: {
      model: shape.object({
        cache: shape.object({ store: shape.string(), missTtl: shape.duration() }),
      }),
    },
    publish: [
      {
        id: 'config',
        description: 'Model cache settings',
        source: new URL('../publish/model.ts', import.meta.url),
        destination: 'config/autoload/model.ts',
      },
    ],
  }
}
