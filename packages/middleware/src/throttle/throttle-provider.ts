import {
  BeforeServerStart,
  Config,
  Logger,
  ServiceContainer,
  ServiceProvider,
  TenonError,
  token,
  type ComponentConfig,
} from '@tenonjs/contracts'
import { assertShape, isClass, parseDuration, shape, withDeadline } from '@tenonjs/support'
import {
  createDriver,
  findDriver,
  importComponent,
  warnIfPerWorker,
  type Driver,
} from '@tenonjs/support/component'
import { RateLimiter } from './rate-limiter.js'
import { BUILT_IN_DRIVERS, throttleDefaults, type ThrottleConfig } from './throttle-config.js'
import type { ThrottleStore } from './throttle-store.js'

/** The configured driver's store. The memory driver has none, since `RateLimiter` holds its own. */
const SharedStore = token<{ readonly store?: ThrottleStore }>('ThrottleSharedStore')

const configOf = (container: ServiceContainer): ThrottleConfig =>
  container.get(Config).get<ThrottleConfig>('throttle')

function customDriver({ driver, drivers }: ThrottleConfig): Driver<ThrottleStore> | undefined {
  return findDriver(driver ?? throttleDefaults.driver, {
    kind: 'throttle',
    setting: 'throttle.driver',
    builtIn: BUILT_IN_DRIVERS,
    custom: drivers,
  })
}

async function openStore(container: ServiceContainer): Promise<{ store?: ThrottleStore }> {
  const config = configOf(container)
  const custom = customDriver(config)
  if (custom) {
    const store = await createDriver(custom, container)
    assertShape(shape.methods('increment', 'get', 'delete'), store, 'throttle driver')
    return { store: withTimeout(store, parseDuration(config.timeout ?? throttleDefaults.timeout)) }
  }
  if (config.driver !== 'redis') return {}
  const redis = await importComponent(
    container,
    () => import('@tenonjs/redis'),
    ({ RedisManager }) => RedisManager,
    {
      name: '@tenonjs/redis',
      neededBy: 'the redis throttle driver',
      code: 'TENON_THROTTLE_DRIVER_MISSING',
    },
  )
  const { RedisThrottleStore } = await import('./redis-throttle-store.js')
  const { connection, prefix } = config
  return { store: new RedisThrottleStore(redis.connection(connection), { prefix }) }
}

function withTimeout(store: ThrottleStore, ms: number): ThrottleStore {
  const summary = `the throttle store did not answer within ${ms}ms (throttle.timeout)`
  const limit = <T>(work: Promise<T>): Promise<T> =>
    withDeadline(work, ms, () => new TenonError('TENON_THROTTLE_UNAVAILABLE', summary))
  return {
    increment: (key, amount, windowMs) => limit(store.increment(key, amount, windowMs)),
    get: (key) => limit(store.get(key)),
    delete: (key) => limit(store.delete(key)),
  }
}

/** Warns once the server is starting and a limiter counts in memory. Either may happen first. */
class ThrottleWorkersWarning {
  static readonly listen = [BeforeServerStart]
  static readonly inject = [ServiceContainer]
  readonly #container: ServiceContainer
  readonly #waitingFor = new Set(['serving', 'counting'])

  constructor(container: ServiceContainer) {
    this.#container = container
  }

  handle(): void {
    this.note('serving')
  }

  note(state: 'serving' | 'counting'): void {
    if (!this.#waitingFor.delete(state) || this.#waitingFor.size > 0) return
    warnIfPerWorker(this.#container, {
      name: 'throttle counts',
      effect: 'a client can use its whole limit on each',
      hint: 'Set THROTTLE_DRIVER to redis.',
    })
  }
}

/** Reports a custom driver's missing dependencies along with the app's other wiring mistakes. */
class ThrottleProvider extends ServiceProvider {
  check(): TenonError[] {
    const driver = customDriver(configOf(this.container))
    const isFactory = typeof driver === 'function' && !isClass(driver)
    return driver === undefined || isFactory ? [] : this.container.problems([driver])
  }
}

/** Synchronous, so that it runs only in an app that uses the limiter. */
function createRateLimiter(container: ServiceContainer): RateLimiter {
  const { maxKeys, onStoreError } = configOf(container)
  const { store } = container.get(SharedStore)
  if (!store) container.get(ThrottleWorkersWarning).note('counting')
  return new RateLimiter({ store, maxKeys, onStoreError, logger: container.get(Logger) })
}

export const throttleWiring: Required<
  Pick<ComponentConfig, 'dependencies' | 'listeners' | 'providers'>
> = {
  dependencies: [
    { provide: SharedStore, useFactory: openStore },
    { provide: RateLimiter, inject: [SharedStore], useFactory: createRateLimiter },
  ],
  listeners: [ThrottleWorkersWarning],
  providers: [ThrottleProvider],
}
