import type { Factory, ServiceContainer } from '@tenonjs/contracts'
import { isClass, isPromiseLike } from '@tenonjs/support'
import type { AspectRegistry } from '../aspects/aspect-registry.js'
import type { Boxed } from '../bindings/slot.js'
import type { Build } from './build.js'
import type { Disposer } from './disposer.js'
import type { Recovery } from './recovery.js'
import type { InstanceStore, Scopes } from './scopes.js'

export interface CreatorParts {
  readonly container: ServiceContainer
  readonly aspects: AspectRegistry
  readonly scopes: Scopes
  readonly disposer: Disposer
  readonly recovery: Recovery
}

/** Runs constructors and factories once their inputs are there, and keeps what is shared. */
export class Creator {
  /** The build whose constructor or factory is running, should that call the container. */
  current: Build | undefined = undefined
  readonly #parts: CreatorParts

  constructor(parts: CreatorParts) {
    this.#parts = parts
  }

  /** Ends the build: at once, or when the promise that its factory returned settles. */
  create(build: Build): Awaited<Boxed> | Boxed {
    const { scopes } = this.#parts
    if (build.cell && build.slot.scope === 'singleton') {
      return scopes.detach(() => this.#create(build, undefined))
    }
    return this.#create(build, build.cell && scopes.current())
  }

  within<T>(build: Build | undefined, work: () => T): T {
    const previous = this.current
    this.current = build
    try {
      return work()
    } finally {
      this.current = previous
    }
  }

  #create(build: Build, scope: InstanceStore | undefined): Awaited<Boxed> | Boxed {
    let value: unknown
    let mayWait = build.slot.source.kind === 'factory'
    try {
      value = this.within(build, () => this.#run(build))
    } catch (error) {
      value = this.#recover(error, build)
      mayWait = true
    }
    if (!mayWait || !isPromiseLike(value)) return this.#keep(build, value, scope)

    const { cell } = build
    const promise = Promise.resolve(value)
      .catch((error: unknown) => this.#recover(error, build))
      .then((result) => this.#keep(build, result, scope))
      .finally(() => {
        build.close()
        if (cell) cell.creating = undefined
      })
    if (cell) cell.creating = { by: build, promise }
    return promise
  }

  #run(build: Build): unknown {
    const { slot, values, recipe, params } = build
    const { source, target } = slot
    if (source.kind === 'factory') {
      const container = slot.async ? this.#viewFor(build) : this.#parts.container
      return recipe.inputs.length > 0 && isClass(source.factory)
        ? (values[0] as { create: Factory }).create(container, params)
        : (source.factory as Factory)(container, params)
    }
    if (!target) return values[0]
    const injected = values.splice(values.length - recipe.properties.length)
    const instance = new (this.#parts.aspects.woven(target))(...(values as never[]))
    // After the constructor, since fields defined there would wipe out anything set before.
    for (const [index, name] of recipe.properties.entries()) {
      const value = injected[index]
      if (value !== undefined) (instance as Record<PropertyKey, unknown>)[name] = value
    }
    return instance
  }

  #recover(error: unknown, build: Build): unknown {
    const shared = build.cell && build.slot.scope === 'singleton' ? build : undefined
    return this.within(build, () => this.#parts.recovery.recover(error, build.slot.token, shared))
  }

  #keep(build: Build, value: unknown, scope: InstanceStore | undefined): Awaited<Boxed> {
    const { slot, cell } = build
    build.close()
    if (cell) this.#parts.disposer.own(value, slot, scope)
    else if (!slot.managed) this.#parts.disposer.claim(value, slot)
    cell?.fill(value)
    slot.everBuilt = true
    return { value }
  }

  /**
   * The container as an async factory gets it. After an `await` nothing else tells who is asking,
   * and two factories that wait for each other would hang instead of failing.
   */
  #viewFor(build: Build): ServiceContainer {
    const { container, disposer } = this.#parts
    const view = new Proxy(container, {
      get: (_, key) => {
        const member: unknown = Reflect.get(container, key)
        if (typeof member !== 'function' || key === 'constructor') return member
        return (...args: unknown[]): unknown =>
          this.within(build.isOpen ? build : this.current, () => member.apply(container, args))
      },
    })
    disposer.disown(view)
    return view
  }
}
