import { messageOf, TenonError } from '@tenonjs/contracts'
import type { Class, Factory, ServiceContainer, Token } from '@tenonjs/contracts'
import { isClass, isPromiseLike } from '@tenonjs/support'
import type { AspectRegistry } from './aspects/aspect-registry.js'
import type { Disposer } from './disposer.js'
import { problem, problemError } from './errors.js'
import type { Resolution, Resolved } from './resolution.js'
import type { InstanceStore, Scopes } from './scopes.js'

/** Sees what a constructor or a factory threw. Unless it returns `undefined`, that is the service. */
export type ErrorHandler = (error: unknown, token: Token, container: ServiceContainer) => unknown

/** An error handler that the container builds. */
export type ErrorHandlerClass = Class<{ handle: ErrorHandler }>

/** Runs a constructor or a factory whose dependencies are resolved, and caches the result. */
export class Instantiator {
  /** The resolution whose constructor or factory is running: the parent of what that resolves. */
  current: Resolution | undefined = undefined
  errorHandler: ErrorHandler | ErrorHandlerClass | undefined = undefined
  readonly #container: ServiceContainer
  readonly #aspects: AspectRegistry
  readonly #scopes: Scopes
  readonly #disposer: Disposer
  #inErrorHandler = false

  constructor(
    container: ServiceContainer,
    aspects: AspectRegistry,
    scopes: Scopes,
    disposer: Disposer,
  ) {
    this.#container = container
    this.#aspects = aspects
    this.#scopes = scopes
    this.#disposer = disposer
  }

  /** Ends the resolution: at once, or when the promise that its factory returned settles. */
  instantiate(resolution: Resolution): Resolved | Promise<Resolved> {
    return resolution.isSingleton
      ? this.#scopes.detach(() => this.#instantiate(resolution, undefined))
      : this.#instantiate(resolution, resolution.cache && this.#scopes.current())
  }

  /** Runs `work` with `resolution` as the current one. */
  within<T>(resolution: Resolution | undefined, work: () => T): T {
    const previous = this.current
    this.current = resolution
    try {
      return work()
    } finally {
      this.current = previous
    }
  }

  #instantiate(
    resolution: Resolution,
    scope: InstanceStore | undefined,
  ): Resolved | Promise<Resolved> {
    let value: unknown
    // A factory or a fallback may give a promise. An instance with a `then` method is not one.
    let mayBeAsync = resolution.binding.source.kind === 'factory'
    try {
      value = this.within(resolution, () => this.#create(resolution))
    } catch (error) {
      value = this.#recover(error, resolution)
      mayBeAsync = true
    }
    if (!mayBeAsync || !isPromiseLike(value)) return this.#store(resolution, value, scope)

    const { cache } = resolution
    const promise = Promise.resolve(value)
      .catch((error: unknown) => this.#recover(error, resolution))
      .then((result) => this.#store(resolution, result, scope))
      .finally(() => {
        resolution.end()
        if (cache) cache.pendingFactory = undefined
      })
    if (cache) cache.pendingFactory = { resolution, promise }
    return promise
  }

  #create(resolution: Resolution): unknown {
    const { binding, values, params } = resolution
    const { source, target } = binding
    if (source.kind === 'factory') {
      const container = binding.async ? this.#containerFor(resolution) : this.#container
      // The only injected value of a factory class is its instance.
      return values.length > 0
        ? (values[0] as { create: Factory }).create(container, params)
        : (source.factory as Factory)(container, params)
    }
    // The only injected value of an alias is its target.
    if (!target) return values[0]

    const { properties } = binding.dependencies
    const Target = this.#aspects.woven(target)
    if (properties.length === 0) return new Target(...(values as never[]))
    const propertyValues = values.splice(-properties.length)
    const instance = new Target(...(values as never[]))
    // After the constructor, whose field initializers would overwrite anything set before.
    for (const [index, name] of properties.entries()) {
      const value = propertyValues[index]
      if (value !== undefined) (instance as Record<PropertyKey, unknown>)[name] = value
    }
    return instance
  }

  #store(resolution: Resolution, value: unknown, scope: InstanceStore | undefined): Resolved {
    const { binding, cache } = resolution
    resolution.end()
    if (cache) this.#disposer.track(value, binding, scope)
    else if (!binding.managed) this.#disposer.ignore(value)
    cache?.set(value)
    binding.everBuilt = true
    return { value }
  }

  /** Gives the fallback of the error's own `handle` or of the error handler, or else throws. */
  #recover(error: unknown, resolution: Resolution): unknown {
    const fallback = this.within(resolution, () => {
      const handle = (error as { handle?: unknown } | null | undefined)?.handle
      const own: unknown =
        typeof handle === 'function' ? handle.call(error, this.#container) : undefined
      return own === undefined ? this.#callErrorHandler(error, resolution.binding.token) : own
    })
    if (fallback !== undefined) return fallback
    // What a request's own service throws, such as a 401, is part of that request's logic.
    if (!resolution.isSingleton || error instanceof TenonError) throw error
    const hint = `${resolution.name} threw while it was being built: ${messageOf(error)}`
    throw problemError(problem('TENON_SERVICE_FAILED', hint), resolution, error)
  }

  #callErrorHandler(error: unknown, token: Token): unknown {
    const handler = this.errorHandler
    // The handler is not called for its own failure, nor for that of a service it resolves.
    if (!handler || this.#inErrorHandler) return undefined
    this.#inErrorHandler = true
    try {
      return isClass(handler)
        ? this.#container.get(handler as ErrorHandlerClass).handle(error, token, this.#container)
        : (handler as ErrorHandler)(error, token, this.#container)
    } finally {
      this.#inErrorHandler = false
    }
  }

  /**
   * The container for an async factory: every call on it runs with that factory's resolution as
   * the current one, even after an `await`. Without this, two factories that wait for each other
   * would hang instead of failing as a cycle.
   */
  #containerFor(resolution: Resolution): ServiceContainer {
    const container = this.#container
    const proxy = new Proxy(container, {
      get: (_, key) => {
        const member: unknown = Reflect.get(container, key)
        if (typeof member !== 'function' || key === 'constructor') return member
        return (...args: unknown[]): unknown =>
          this.within(resolution.isActive ? resolution : this.current, () =>
            member.apply(container, args),
          )
      },
    })
    this.#disposer.ignore(proxy)
    return proxy
  }
}
