import { Config, TenonError, tokenName, type NamedParameters, type Token } from '@tenonjs/contracts'
import { nearestName } from '@tenonjs/support'
import { BindingRecord, type DeferredSource } from './binding.js'
import { constructorParameterNames } from './class-metadata.js'
import type { Disposer } from './disposer.js'
import { problem, problemError, tokenPath, type PathNode } from './errors.js'
import { notBound, readConfig, UNDEFINED, type InjectionPoint } from './injection-point.js'
import type { Instantiator } from './instantiator.js'
import { isAutowirable } from './reflection.js'
import type { Registry } from './registry.js'
import { CacheEntry, isLongLived, Resolution, type Pending, type Resolved } from './resolution.js'
import type { Scopes } from './scopes.js'
import { serviceProxy } from './service-proxy.js'

/**
 * Turns tokens into services. Every request for one starts in `#lookUp`, which gives the cached
 * instance or a new `Resolution`. `#run` completes that at once, and `#runAsync` with waiting.
 */
export class Resolver {
  readonly #registry: Registry
  readonly #instantiator: Instantiator
  readonly #scopes: Scopes
  readonly #disposer: Disposer
  readonly #scopedProxies = new WeakMap<BindingRecord, Resolved>()
  /** For `make(X)` when the binding of X is not the class itself. */
  readonly #classBindings = new WeakMap<object, BindingRecord>()

  constructor(registry: Registry, instantiator: Instantiator, scopes: Scopes, disposer: Disposer) {
    this.#registry = registry
    this.#instantiator = instantiator
    this.#scopes = scopes
    this.#disposer = disposer
  }

  resolve(token: Token): unknown {
    const parent = this.#instantiator.current
    return this.#run(this.#lookUp(this.#bindingOf(token, parent), parent))
  }

  async resolveAsync(token: Token): Promise<Resolved> {
    const caller = this.#instantiator.current
    const cache = this.#registry.get(token)?.cache
    if (cache?.ready) return cache
    // Loaders run before any resolution starts, since their code may resolve the same services.
    const loaded = new Set<DeferredSource>()
    let deferred = this.#deferredUnder(token)
    do {
      await Promise.all(deferred.map((source) => source.load()))
      for (const source of deferred) loaded.add(source)
      deferred = this.#deferredUnder(token).filter((source) => !loaded.has(source))
    } while (deferred.length > 0)
    const parent = caller?.isActive ? caller : undefined
    return this.#runAsync(this.#lookUp(this.#bindingOf(token, parent), parent))
  }

  /** Resolves one parameter of the method that `call` names. */
  resolveArgument(point: InjectionPoint, call: PathNode): unknown {
    return this.#run(this.#lookUpPoint(point, this.#instantiator.current ?? call))
  }

  make(token: Token, params: NamedParameters): unknown {
    const parent = this.#instantiator.current
    const resolution = new Resolution(this.#bindingToMake(token), parent)
    resolution.params = params
    resolution.longLived = isLongLived(parent) || !this.#scopes.current()
    // With parameters, a class that makes more of its own kind may be a recursion that ends.
    if (Object.keys(params).length === 0) resolution.assertNoCycle()
    else resolution.points = withNamedArguments(resolution.binding, params)
    return this.#run(resolution)
  }

  /** The token's binding, after running its deferred loader if it has one. */
  #bindingOf(token: Token, parent: PathNode | undefined): BindingRecord {
    let binding = this.#registry.find(token)
    if (binding?.source.kind === 'deferred') {
      const finished = binding.source.loadSync()
      binding = this.#registry.find(token)
      if (binding?.source.kind === 'deferred') throw notLoadedError(binding, finished, parent)
    }
    if (binding) return binding
    throw problemError(notBound(token), tokenPath(token, parent))
  }

  #lookUp(binding: BindingRecord, parent: PathNode | undefined): Resolved | Resolution {
    let cache = binding.scope === 'singleton' ? binding.cache : undefined
    if (binding.scope === 'scoped') {
      if (isLongLived(parent)) return this.#scopedProxy(binding)
      const scope = this.#scopes.current()
      if (!scope) throw noScopeError(binding, parent)
      cache = scope.get(binding) as CacheEntry | undefined
      if (!cache && binding.managed) scope.set(binding, (cache = new CacheEntry()))
    }
    if (cache?.ready) return cache
    const resolution = new Resolution(binding, parent, cache)
    resolution.assertNoCycle()
    return resolution
  }

  #lookUpPoint(point: InjectionPoint, parent: PathNode): Resolved | Resolution {
    if (point.kind === 'constant') return point
    if (point.kind === 'problem') throw problemError(point, parent)
    if (point.kind === 'config') {
      const config = this.#registry.get(Config) && (this.resolve(Config) as Config)
      return this.#lookUpPoint(readConfig(point, config), parent)
    }
    const binding = this.#registry.findFor(point)
    if (!binding && point.required) throw problemError(notBound(point.token, point.label), parent)
    if (!binding) return UNDEFINED
    if (point.lazy) return this.#lazyProxy(point.token)
    const isDeferred = binding.source.kind === 'deferred'
    return this.#lookUp(isDeferred ? this.#bindingOf(point.token, parent) : binding, parent)
  }

  /** Builds depth first. A loop and not recursion, so that no graph overflows the call stack. */
  #run(first: Resolved | Resolution): unknown {
    if (!(first instanceof Resolution)) return first.value
    let current = startSync(first)
    try {
      for (;;) {
        const point = current.points[current.values.length]
        if (point) {
          const next = this.#lookUpPoint(point, current)
          if (next instanceof Resolution) current = startSync(next)
          else current.values.push(next.value)
          continue
        }
        // A deferred loader may have built it meanwhile.
        const built = current.cache?.ready ? current.cache : this.#instantiator.instantiate(current)
        if (built instanceof Promise) {
          // A later `getAsync` can still use this promise. If it fails, that call tries again.
          built.catch(() => {})
          throw asyncFactoryError(current)
        }
        current.end()
        if (current === first) return built.value
        current = current.parent as Resolution
        current.values.push(built.value)
      }
    } catch (error) {
      for (let failed = current; ; failed = failed.parent as Resolution) {
        // A resolution whose factory is still running ends when the factory's promise settles.
        if (failed.cache?.pendingFactory?.resolution !== failed) failed.end()
        if (failed === first) throw error
      }
    }
  }

  /** Concurrent callers that want the same shared instance wait for one resolution. */
  #runAsync(next: Resolved | Resolution): Resolved | Promise<Resolved> {
    if (!(next instanceof Resolution)) return next
    const { cache, parent } = next
    const shared = cache?.pendingResolution ?? cache?.pendingFactory
    if (shared) return waitFor(shared, parent)
    next.start()
    const build = (): Promise<Resolved> => this.#buildAsync(next)
    const promise = next.isSingleton ? this.#scopes.detach(build) : build()
    const pending = { resolution: next, promise }
    if (cache) cache.pendingResolution = pending
    return waitFor(pending, parent)
  }

  async #buildAsync(resolution: Resolution): Promise<Resolved> {
    const { binding, points, values, cache } = resolution
    try {
      // Each level starts on an empty call stack, so that no graph overflows it.
      await Promise.resolve()
      for (const point of binding.dependencies.requested) {
        // The factory gets these itself, so a transient one built here would be thrown away.
        const scope = point.kind === 'service' && this.#registry.findFor(point)?.scope
        if (!scope || scope === 'transient') continue
        await this.#runAsync(this.#lookUpPoint(point, resolution))
      }
      for (const point of points) {
        values.push((await this.#runAsync(this.#lookUpPoint(point, resolution))).value)
      }
      // A synchronous `get` may have built it, or started its factory, meanwhile.
      if (cache?.ready) return cache
      if (cache?.pendingFactory) return await waitFor(cache.pendingFactory, resolution)
      return await this.#instantiator.instantiate(resolution)
    } finally {
      resolution.end()
      if (cache) cache.pendingResolution = undefined
    }
  }

  /** The deferred loaders that building `token` would need. */
  #deferredUnder(token: Token): DeferredSource[] {
    const start = this.#registry.hasDeferred ? this.#registry.find(token) : undefined
    const reached = new Set(start && [start])
    for (const binding of reached) {
      if (binding.cache.ready) continue
      const { injected, requested } = binding.dependencies
      for (const point of [...injected, ...requested]) {
        const next = point.kind === 'service' && !point.lazy && this.#registry.findFor(point)
        if (next) reached.add(next)
      }
    }
    return [...reached].flatMap(({ source }) => (source.kind === 'deferred' ? source : []))
  }

  /** The binding that `make` builds from, with aliases followed and deferred loaders run. */
  #bindingToMake(token: Token): BindingRecord {
    const parent = this.#instantiator.current
    let binding = this.#registry.follow(token)
    while (!binding || binding.source.kind === 'deferred') {
      // Runs the loader, or throws.
      this.#bindingOf(binding?.token ?? token, parent)
      binding = this.#registry.follow(token)
    }
    const { kind } = binding.source
    // `make(X)` inside X's own factory means the class itself, as it does if X is bound to a value.
    const meansClass = kind === 'value' || (kind === 'factory' && parent?.binding === binding)
    if (meansClass && isAutowirable(token)) {
      const plain =
        this.#classBindings.get(token) ??
        new BindingRecord(token, { kind: 'class', target: token }, 'transient')
      this.#classBindings.set(token, plain)
      return plain
    }
    if (kind !== 'value') return binding
    throw new TenonError('TENON_CANNOT_MAKE', `cannot make ${binding.name}`, {
      hint: 'It is bound to a ready value. Use get(), or bind a class or a factory.',
    })
  }

  #scopedProxy(binding: BindingRecord): Resolved {
    const { token } = binding
    const proxy =
      this.#scopedProxies.get(binding) ?? this.#proxy(token, () => this.#proxyTarget(token))
    this.#scopedProxies.set(binding, proxy)
    return proxy
  }

  /** A lazy transient service is built once for each place that it is injected in. */
  #lazyProxy(token: Token): Resolved {
    let instance: unknown
    return this.#proxy(token, () => {
      if (instance !== undefined) return instance
      const binding = this.#registry.follow(token)
      if (binding?.scope !== 'transient') return this.#proxyTarget(token)
      const resolution = new Resolution(binding, this.#instantiator.current)
      // The proxy keeps the instance, and its owner may outlive the request.
      resolution.longLived = true
      resolution.assertNoCycle()
      return (instance = this.#run(resolution))
    })
  }

  /** Gives the real instance even inside a singleton's constructor, where `get` gives a proxy. */
  #proxyTarget(token: Token): unknown {
    const instantiator = this.#instantiator
    return isLongLived(instantiator.current) && this.#registry.follow(token)?.scope === 'scoped'
      ? instantiator.within(undefined, () => this.resolve(token))
      : this.resolve(token)
  }

  #proxy(token: Token, resolve: () => unknown): Resolved {
    const knownPrototype = (): object | undefined => {
      const binding = this.#registry.follow(token)
      if (binding?.target) return binding.target.prototype as object
      if (binding?.scope !== 'scoped' || this.#scopes.current()) return undefined
      return (typeof binding.token === 'function' ? binding.token : Object).prototype as object
    }
    const value = serviceProxy(tokenName(token), resolve, knownPrototype)
    this.#disposer.ignore(value)
    return { value }
  }
}

function startSync(resolution: Resolution): Resolution {
  const { binding, cache } = resolution
  if (binding.async || cache?.pendingFactory) throw asyncFactoryError(resolution)
  resolution.start()
  return resolution
}

function waitFor(pending: Pending, waiter: PathNode | undefined): Promise<Resolved> {
  if (waiter instanceof Resolution) waiter.waitFor(pending.resolution)
  return pending.promise
}

/** The binding's injection points, with the constructor parameters that `params` names filled in. */
function withNamedArguments(
  binding: BindingRecord,
  params: NamedParameters,
): readonly InjectionPoint[] {
  const { injected, properties } = binding.dependencies
  if (!binding.target) return injected
  const names = constructorParameterNames(binding.target)
  const count = injected.length - properties.length
  const args = injected.slice(0, count)
  for (const [name, value] of Object.entries(params)) {
    if (!names.includes(name)) throw unknownParameterError(binding, name, names)
    args[names.indexOf(name)] = { kind: 'constant', value }
  }
  return [...Array.from(args, (point) => point ?? UNDEFINED), ...injected.slice(count)]
}

function unknownParameterError(
  binding: BindingRecord,
  name: string,
  known: readonly (string | undefined)[],
): TenonError {
  const names = known.filter((candidate) => candidate !== undefined)
  const nearest = nearestName(name, names)
  return new TenonError('TENON_UNKNOWN_PARAMETER', `cannot make ${binding.name}`, {
    details: [`Its constructor has no parameter "${name}".`],
    hint: nearest ? `Did you mean "${nearest}"?` : `It takes: ${names.join(', ') || 'nothing'}.`,
  })
}

function noScopeError({ token, name }: BindingRecord, parent: PathNode | undefined): TenonError {
  const hint =
    `${name} is scoped, and no request is running. Use it while handling a request or a ` +
    "command, or inside container.runInScope(), and not in a singleton's constructor."
  return problemError(problem('TENON_NO_SCOPE', hint), tokenPath(token, parent))
}

function asyncFactoryError(resolution: Resolution): TenonError {
  const hint =
    `${resolution.name} has an async factory and is not built yet. Use "await container.getAsync()", ` +
    'or list it under "inject" in the binding of the factory that asks for it.' +
    (resolution.binding.async
      ? ''
      : ' Declare its factory "async", and prepare() builds it at boot.')
  return problemError(problem('TENON_ASYNC_DEPENDENCY', hint), resolution)
}

function notLoadedError(binding: BindingRecord, finished: boolean, parent?: PathNode): TenonError {
  const { token, name } = binding
  const found = finished
    ? problem(
        'TENON_DEFERRED_NOT_BOUND',
        `The provider that promised ${name} did not bind it. Bind it in its register().`,
      )
    : problem(
        'TENON_ASYNC_DEPENDENCY',
        `${name} is deferred, and loads asynchronously. Use "await container.getAsync()".`,
      )
  return problemError(found, tokenPath(token, parent))
}
