import {
  EventDispatcher,
  Logger,
  TenonError,
  type Application,
  type ProviderInfo,
  type ServiceProviderClass,
} from '@tenonjs/contracts'
import { ListenerRegistry } from '@tenonjs/events/internal'
import { describeValue, isClass } from '@tenonjs/support'
import type { AppContainer, Rank } from './app-container.js'
import { throwProblems } from './problems.js'
import { ProviderInstance } from './provider-instance.js'
import { andThen, type Step } from './step.js'

/** An app's service providers: which there are, and when each registers and boots. */
export class ProviderRegistry {
  readonly #app: Application
  readonly #container: AppContainer
  readonly #providers = new Map<ServiceProviderClass, ProviderInstance>()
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
    const { lateLoads } = this.#container
    const known = this.#providers.get(target)
    if (known && !force) return lateLoads.pending(known)
    const provider = new ProviderInstance(target, this.#app)
    this.#providers.set(target, provider)
    if (provider.isDeferred && !force) return this.#defer(provider, rank)

    const load = (): Step => Promise.resolve().then(() => this.#load(provider, rank))
    try {
      await (this.#booting ? lateLoads.run([provider], load) : load())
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

  #defer(provider: ProviderInstance, rank: Rank): void {
    const { lateLoads } = this.#container
    const tokens = provider.provides.filter((token) => !this.#container.outranks(token, rank))
    let started = false
    const failed = (error: unknown): never => {
      started = false
      provider.state = 'deferred'
      throw error
    }
    const load = (): Step => {
      if (started) return lateLoads.pending(provider)
      started = true
      let loading: Step
      try {
        loading = lateLoads
          .run([provider, ...tokens], () => this.#wake(provider, rank))
          ?.catch(failed)
      } catch (error) {
        return failed(error)
      }
      // A synchronous get() has returned by the time that an async boot() fails.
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

  async #load(provider: ProviderInstance, rank: Rank): Promise<void> {
    await this.#register(provider, rank)
    if (!this.#booting) return
    throwProblems([...this.#listeners.problems(), ...(await this.#problemsOf(provider))])
    await this.#container.prepare(provider.bootRoots)
    await this.#listeners.subscribe()
    await this.#boot(provider)
  }

  /** Like `#load`, but waits only where it has to, since a `get` may be what asks. */
  #wake(provider: ProviderInstance, rank: Rank): Step {
    // One of these may be what is waiting for this provider.
    const others = new Set(this.#container.unprepared())
    return andThen(this.#register(provider, rank), () => {
      if (!this.#booting) return
      const { bootRoots } = provider
      throwProblems([...this.#listeners.problems(), ...this.#container.problems(bootRoots)])
      const own = this.#container.unprepared().filter((token) => !others.has(token))
      const prepare = (): Step => (own.length > 0 ? this.#container.prepare(own) : undefined)
      const boot = (): Step => andThen(this.#boot(provider), () => this.#listeners.subscribe())
      return bootRoots.length > 0 ? andThen(prepare(), boot) : andThen(boot(), prepare)
    })
  }

  get #listeners(): ListenerRegistry {
    return this.#container.get(ListenerRegistry)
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
    return andThen(step && !this.#booting ? step.finally(done) : (done(), step), () => {
      provider.state = 'registered'
    })
  }

  #boot(provider: ProviderInstance): Step {
    return andThen(provider.boot(), () => {
      provider.state = 'booted'
    })
  }
}
