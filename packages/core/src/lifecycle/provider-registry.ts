import {
  EventDispatcher,
  Logger,
  ServiceProvider,
  TenonError,
  type Application,
  type BootWarnings,
  type ProviderInfo,
  type ServiceProviderClass,
} from '@tenonjs/contracts'
import { ListenerRegistry } from '@tenonjs/events/internal'
import { describeValue, isClass } from '@tenonjs/support'
import { throwProblems } from '../config/check-config.js'
import type { ConfigRepository } from '../config/config-repository.js'
import type { AppContainer, Precedence } from './app-container.js'
import { andThen, type MaybeAsync } from './maybe-async.js'
import { ProviderInstance } from './provider-instance.js'

/** An app's service providers: which there are, and when each registers and boots. */
export class ProviderRegistry {
  readonly #app: Application
  readonly #container: AppContainer
  readonly #warnings: BootWarnings
  readonly #providers = new Map<ServiceProviderClass, ProviderInstance>()
  /** Set when the boot begins. A provider that is added after that boots as soon as it registers. */
  #booting = false

  constructor(app: Application, container: AppContainer, warnings: BootWarnings) {
    this.#app = app
    this.#container = container
    this.#warnings = warnings
  }

  /** Adds those under `providers`, and then those under `app.providers`, where Laravel has them. */
  async addFrom(config: ConfigRepository): Promise<void> {
    const entries = config.entries<ServiceProviderClass>('providers')
    // An app may use `app.providers` for something of its own, so not every item counts.
    for (const entry of config.entries<ServiceProviderClass>('app.providers')) {
      const item: unknown = entry.item
      if (looksLikeProvider(item)) entries.push(entry)
      else if (isClass(item) || (typeof item === 'string' && item.endsWith('ServiceProvider'))) {
        this.#warnings.add(
          `${describeValue(item)} in app.providers is not registered. If it is a service provider, ` +
            'add its class to `providers` in config/config.ts.',
        )
      }
    }
    for (const { item, layer } of entries) {
      await this.add(item, layer.kind === 'component' ? 'component' : 'file')
    }
  }

  async add(target: ServiceProviderClass, precedence: Precedence, force = false): Promise<void> {
    if (!isClass(target)) {
      throw new TenonError('TENON_INVALID_PROVIDER', `cannot register ${describeValue(target)}`, {
        hint: "Give the service provider's class.",
      })
    }
    const { pendingLoads } = this.#container
    const known = this.#providers.get(target)
    if (known && !force) return pendingLoads.pending(known)
    const provider = new ProviderInstance(target, this.#app)
    this.#providers.set(target, provider)
    for (const warning of provider.warnings()) this.#warnings.add(warning)
    if (provider.isDeferred && !force) return this.#defer(provider, precedence)

    const load = (): MaybeAsync => Promise.resolve().then(() => this.#load(provider, precedence))
    try {
      await (this.#booting ? pendingLoads.run([provider], load) : load())
    } catch (error) {
      this.#providers.delete(target)
      throw error
    }
  }

  has(provider: ServiceProviderClass | string): boolean {
    return [...this.#providers.keys()].some(
      (known) => known === provider || known.name === provider,
    )
  }

  list(): ProviderInfo[] {
    return [...this.#providers.values()].map((provider) => provider.info())
  }

  async problems(): Promise<TenonError[]> {
    const problems: TenonError[] = []
    for (const provider of this.#providers.values()) {
      if (provider.state === 'registered') problems.push(...(await this.#problemsOf(provider)))
    }
    return problems
  }

  async bootAll(): Promise<void> {
    const waiting = [...this.#providers.values()].filter(({ state }) => state === 'registered')
    this.#booting = true
    for (const provider of waiting) {
      await this.#container.prepare(provider.bootRoots)
      await this.#boot(provider)
    }
  }

  async #problemsOf(provider: ProviderInstance): Promise<TenonError[]> {
    return [...this.#container.problems(provider.bootRoots), ...(await provider.check())]
  }

  #defer(provider: ProviderInstance, precedence: Precedence): void {
    const { pendingLoads } = this.#container
    const tokens = provider.provides.filter(
      (token) => !this.#container.isOverridden(token, precedence),
    )
    let started = false
    const failed = (error: unknown): never => {
      started = false
      provider.state = 'deferred'
      throw error
    }
    const load = (): MaybeAsync => {
      if (started) return pendingLoads.pending(provider)
      started = true
      let loading: MaybeAsync
      try {
        loading = pendingLoads
          .run([provider, ...tokens], () => this.#loadDeferred(provider, precedence))
          ?.catch(failed)
      } catch (error) {
        return failed(error)
      }
      // A synchronous get() returns before an async boot() fails, so only the log can report it.
      loading?.catch((error: unknown) => {
        this.#container.get(Logger).error(`${provider.target.name} failed to load`, { error })
      })
      return loading
    }

    if (tokens.length > 0) this.#container.defer(tokens, load)
    if (provider.when.length === 0) return
    const stop = this.#container.get(EventDispatcher).listen(
      provider.when,
      async () => {
        await load()
        if (provider.state === 'booted') stop()
      },
      { priority: Infinity, name: `(loads ${provider.target.name})` },
    )
  }

  async #load(provider: ProviderInstance, precedence: Precedence): Promise<void> {
    await this.#register(provider, precedence)
    if (!this.#booting) return
    throwProblems([...this.#listeners.problems(), ...(await this.#problemsOf(provider))])
    await this.#container.prepare(provider.bootRoots)
    await this.#listeners.subscribe()
    await this.#boot(provider)
  }

  /** Like `#load`, but stays synchronous if the provider is, since `get` may be the caller. */
  #loadDeferred(provider: ProviderInstance, precedence: Precedence): MaybeAsync {
    // Only this provider's async singletons are prepared: another may be waiting for this load.
    const others = new Set(this.#container.unprepared())
    return andThen(this.#register(provider, precedence), () => {
      if (!this.#booting) return
      const { bootRoots } = provider
      throwProblems([...this.#listeners.problems(), ...this.#container.problems(bootRoots)])
      const own = this.#container.unprepared().filter((token) => !others.has(token))
      const prepare = (): MaybeAsync => (own.length > 0 ? this.#container.prepare(own) : undefined)
      const boot = (): MaybeAsync =>
        andThen(this.#boot(provider), () => this.#listeners.subscribe())
      // A boot() with parameters may need those singletons. Any other runs first, synchronously.
      return bootRoots.length > 0 ? andThen(prepare(), boot) : andThen(boot(), prepare)
    })
  }

  get #listeners(): ListenerRegistry {
    return this.#container.get(ListenerRegistry)
  }

  #register(provider: ProviderInstance, precedence: Precedence): MaybeAsync {
    const endRegistration = this.#container.registerAs(precedence)
    let step: MaybeAsync
    try {
      step = provider.register()
    } catch (error) {
      endRegistration()
      throw error
    }
    // In a running app, other code may bind while this provider waits, and must not be ignored.
    if (step && !this.#booting) step = step.finally(endRegistration)
    else endRegistration()
    return andThen(step, () => {
      provider.state = 'registered'
    })
  }

  #boot(provider: ProviderInstance): MaybeAsync {
    return andThen(provider.boot(), () => {
      provider.state = 'booted'
    })
  }
}

function looksLikeProvider(item: unknown): boolean {
  if (!isClass(item)) return false
  const prototype = item.prototype as object
  const hasHook = 'register' in prototype || 'boot' in prototype
  return hasHook || prototype instanceof ServiceProvider || item.name.endsWith('ServiceProvider')
}
