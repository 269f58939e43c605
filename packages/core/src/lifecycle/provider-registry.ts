import {
  EventDispatcher,
  Logger,
  TenonError,
  type Application,
  type ProviderInfo,
  type ServiceProviderClass,
} from '@tenonjs/contracts'
import { ListenerRegistry } from '@tenonjs/events'
import { describeValue, isClass } from '@tenonjs/support'
import type { AppContainer, Rank } from './app-container.js'
import { throwProblems } from './problems.js'
import { andThen, ProviderInstance, type Step } from './provider-instance.js'

/** An app's service providers: which there are, and when each registers and boots. */
export class ProviderRegistry {
  readonly #app: Application
  readonly #container: AppContainer
  readonly #providers = new Map<ServiceProviderClass, ProviderInstance>()
  readonly #adding = new Map<ServiceProviderClass, Promise<void>>()
  /** From then on, a provider boots as soon as it has registered. */
  #booting = false

  constructor(app: Application, container: AppContainer) {
    this.#app = app
    this.#container = container
  }

  async add(target: ServiceProviderClass, rank: Rank, force = false): Promise<void> {
    if (!isClass(target)) {
      throw new TenonError('TENON_INVALID_PROVIDER', `cannot register ${describeValue(target)}`, {
        hint: "Give the service provider's class.",
      })
    }
    // Only a running app waits: during boot, the caller may be the provider that is being added.
    if (this.#providers.has(target) && !force)
      return this.#booting ? this.#adding.get(target) : undefined
    const provider = new ProviderInstance(target, this.#app)
    this.#providers.set(target, provider)
    if (provider.isDeferred && !force) return this.#defer(provider, rank)

    const adding = Promise.resolve().then(() => this.#load(provider, rank, true))
    this.#adding.set(target, adding)
    try {
      await adding
    } catch (error) {
      this.#providers.delete(target)
      throw error
    } finally {
      this.#adding.delete(target)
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

  #defer(provider: ProviderInstance, rank: Rank): void {
    let loading: Step
    let started = false
    const failed = (error: unknown): never => {
      started = false
      provider.state = 'deferred'
      throw error
    }
    const load = (): Step => {
      if (started) return loading
      started = true
      try {
        loading = this.#load(provider, rank, false)?.catch(failed)
      } catch (error) {
        failed(error)
      }
      // A synchronous get() has returned by the time that an async boot() fails.
      loading?.catch((error: unknown) => {
        this.#container.get(Logger).error(`${provider.target.name} failed to load`, { error })
      })
      return loading
    }

    const tokens = provider.provides.filter((token) => !this.#container.outranks(token, rank))
    if (tokens.length > 0) this.#container.defer(tokens, load)
    if (provider.when.length === 0) return
    const stop = this.#container.get(EventDispatcher).listen(
      provider.when,
      async () => {
        await load()
        stop()
      },
      { priority: Infinity, name: `(loads ${provider.target.name})` },
    )
  }

  /** @param canWait Whether the caller is asynchronous whatever the provider does. */
  #load(provider: ProviderInstance, rank: Rank, canWait: boolean): Step {
    return andThen(this.#register(provider, rank), () => {
      provider.state = 'registered'
      if (!this.#booting) return
      const listeners = this.#container.get(ListenerRegistry)
      const { bootRoots } = provider
      throwProblems([...listeners.problems(), ...this.#container.problems(bootRoots)])
      if (!canWait) return andThen(this.#boot(provider), () => listeners.subscribe())
      return this.#problemsOf(provider)
        .then(throwProblems)
        .then(() => this.#container.prepare(bootRoots))
        .then(() => listeners.subscribe())
        .then(() => this.#boot(provider))
    })
  }

  #register(provider: ProviderInstance, rank: Rank): Step {
    const done = this.#container.registerAs(rank)
    let step: Step
    try {
      step = provider.register()
    } catch (error) {
      done()
      throw error
    }
    // In a running app, other code may bind while this provider waits, and must not be ignored.
    return step && !this.#booting ? step.finally(done) : (done(), step)
  }

  #boot(provider: ProviderInstance): Step {
    return andThen(provider.boot(), () => {
      provider.state = 'booted'
    })
  }
}
