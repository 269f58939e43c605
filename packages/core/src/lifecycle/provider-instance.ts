import {
  Application,
  isToken,
  messageOf,
  ServiceProvider,
  TenonError,
  tokenName,
  WiringError,
  type Class,
  type EventType,
  type Implementation,
  type ListenerEntry,
  type ProviderInfo,
  type ServiceProviderClass,
  type ServiceProviderHooks,
  type Token,
  type WiringRoot,
} from '@tenonjs/contracts'
import { ListenerRegistry } from '@tenonjs/events/internal'
import {
  isClass,
  isPromiseLike,
  parseDuration,
  shape,
  withDeadline,
  type Duration,
  type Shape,
} from '@tenonjs/support'
import { keyIssues, listenerEntry } from '../config/check-config.js'
import { constructorTypes } from '../modules/scan-classes.js'
import type { MaybeAsync } from './maybe-async.js'

const isPairs = (value: unknown): boolean =>
  value instanceof Map ||
  (Array.isArray(value) && value.every((pair) => Array.isArray(pair) && pair.length === 2))
const pairs = shape.custom('a Map or a list of pairs', isPairs)

const MEMBERS: Readonly<Record<string, Shape>> = {
  bindings: pairs,
  singletons: pairs,
  listen: pairs,
  subscribe: shape.list(listenerEntry),
  provides: shape.list(shape.custom('a token', isToken)),
  when: shape.list(
    shape.custom(
      "an event's class or name",
      (value) => isClass(value) || typeof value === 'string',
    ),
  ),
  register: shape.function(),
  check: shape.function(),
  boot: shape.function(),
}

/** One service provider, and the calls to its hooks. */
export class ProviderInstance {
  readonly target: ServiceProviderClass
  readonly provides: readonly Token[]
  readonly when: readonly EventType[]
  state: ProviderInfo['state'] = 'deferred'
  readonly #app: Application
  readonly #hooks: ServiceProviderHooks

  constructor(target: ServiceProviderClass, app: Application) {
    this.target = target
    this.#app = app
    try {
      this.#hooks = new target(app)
    } catch (cause) {
      throw this.#failure('constructor', cause)
    }
    const statics = Object.keys(MEMBERS).filter((key) => key in target && !(key in this.#hooks))
    const details = [
      ...keyIssues(this.#hooks, MEMBERS),
      ...statics.map((key) => `${key} is read from the instance. Remove "static".`),
    ]
    if (details.length > 0) {
      throw new TenonError(
        'TENON_INVALID_PROVIDER',
        `${target.name} is not a valid service provider`,
        { details },
      )
    }
    this.provides = this.#hooks.provides ?? []
    this.when = this.#hooks.when ?? []
  }

  get isDeferred(): boolean {
    return this.provides.length > 0 || this.when.length > 0
  }

  /** The parameters of `boot()`, if it has any, for the container to check and prepare. */
  get bootRoots(): WiringRoot[] {
    const injects =
      this.#hooks.boot && this.#app.container.parameters(this.target, 'boot').length > 0
    return injects ? [{ target: this.target, method: 'boot' }] : []
  }

  /** The entries of `listen` and `subscribe`. */
  get listeners(): ListenerEntry[] {
    const listen = [...(this.#hooks.listen ?? [])] as [EventType, Class<object>[] | Class<object>][]
    return [
      ...listen.flatMap(([event, classes]) =>
        [classes].flat().map((listener) => ({ event, listener })),
      ),
      ...(this.#hooks.subscribe ?? []),
    ]
  }

  /** Warnings about conventions from other frameworks that have no effect here. */
  warnings(): string[] {
    const { name, length } = this.target
    const { deferred, defer } = this.#hooks as { deferred?: unknown; defer?: unknown }
    const [firstType] = constructorTypes(this.target)
    const hasHook = Object.keys(MEMBERS).some((key) => key in this.#hooks)
    const wantsService =
      length > 1 || ![undefined, Object, Function, Application].includes(firstType as never)
    const warnings: string[] = []
    if (!hasHook && !(this.#hooks instanceof ServiceProvider)) {
      warnings.push(
        `${name} is listed as a service provider, but has no register() or boot(). ` +
          'A service needs no listing, and a binding goes in `dependencies`.',
      )
    } else if (wantsService) {
      warnings.push(
        `${name}'s constructor gets only the Application. ` +
          'For services, put @Inject() on boot() and make them its parameters.',
      )
    }
    if ((deferred ?? defer) === true && !this.isDeferred) {
      warnings.push(`${name} is not deferred. List its tokens in \`provides\`, which defers it.`)
    } else if ((deferred ?? defer) === false && this.isDeferred) {
      warnings.push(
        `${name} is deferred, since it has \`provides\` or \`when\`. Remove them to load it at boot.`,
      )
    }
    return warnings
  }

  register(): MaybeAsync {
    const { container } = this.#app
    const { bindings = [], singletons = [] } = this.#hooks
    type Pairs = Iterable<[Token, Implementation<unknown>]>
    return this.#run('register()', () => {
      for (const [token, implementation] of bindings as Pairs) container.bind(token, implementation)
      for (const [token, implementation] of singletons as Pairs)
        container.singleton(token, implementation)
      for (const entry of this.listeners) container.get(ListenerRegistry).add(entry)
      return this.#hooks.register?.()
    })
  }

  async check(): Promise<readonly TenonError[]> {
    let found: readonly TenonError[] = []
    await this.#run('check()', async () => {
      found = (await this.#hooks.check?.()) ?? []
    })
    return found
  }

  boot(): MaybeAsync {
    const hooks = this.#hooks as { boot(): unknown }
    return this.#hooks.boot && this.#run('boot()', () => this.#app.container.call(hooks, 'boot'))
  }

  info(): ProviderInfo {
    const { target, state, provides, when } = this
    return {
      name: target.name,
      state,
      provides: provides.map(tokenName),
      when: when.map(tokenName),
    }
  }

  /** Runs a hook within `lifecycle.timeout`, and names the provider in its error. */
  #run(hook: string, work: () => unknown): MaybeAsync {
    let result: unknown
    try {
      result = work()
    } catch (cause) {
      throw this.#failure(hook, cause)
    }
    if (!isPromiseLike(result)) return
    const limit = this.#app.config.get<Duration>('lifecycle.timeout')
    const late = (): Error => new Error(`It did not finish within ${limit} (lifecycle.timeout).`)
    return withDeadline(result, parseDuration(limit), late).then(
      () => {},
      (cause: unknown) => Promise.reject(this.#failure(hook, cause)),
    )
  }

  #failure(hook: string, cause: unknown): TenonError {
    if (cause instanceof WiringError) return cause
    const method =
      /\bapp\.(bind|singleton|scoped|instance|alias|make|resolve) is not a function/.exec(
        messageOf(cause),
      )?.[1]
    const containerMethod = method === 'make' || method === 'resolve' ? 'get' : method
    return new TenonError('TENON_PROVIDER_FAILED', `${this.target.name}.${hook} failed`, {
      hint:
        method &&
        `The application is not the container. Write this.container.${containerMethod}().`,
      details: [messageOf(cause)],
      cause,
    })
  }
}
