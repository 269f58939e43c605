import type { NamedParameters } from '@tenonjs/contracts'
import type { BindingRecord } from './binding.js'
import { cycleError, type PathNode } from './errors.js'
import type { InjectionPoint } from './injection-point.js'

/** A service, wrapped so that a promise does not unwrap one that has a `then` method. */
export interface Resolved {
  readonly value: unknown
}

/** An asynchronous resolution that other callers can wait for. */
export interface Pending {
  readonly resolution: Resolution
  readonly promise: Promise<Resolved>
}

/** Holds a singleton or a scoped instance. `forget` replaces the entry, and does not empty it. */
export class CacheEntry implements Resolved {
  ready = false
  value: unknown = undefined
  /** Set while `getAsync` resolves the dependencies and then builds. */
  pendingResolution: Pending | undefined = undefined
  /** Set until the promise that the factory returned settles. */
  pendingFactory: Pending | undefined = undefined

  set(value: unknown): void {
    this.value = value
    this.ready = true
  }
}

const NO_PARAMS: NamedParameters = Object.freeze({})

/** The state of building one instance. */
export class Resolution implements PathNode {
  readonly binding: BindingRecord
  /** What needs the instance: another resolution, or a method that is being called. */
  readonly parent: PathNode | undefined
  readonly root: PathNode | undefined
  /** Where the instance is kept, if it is shared. */
  readonly cache: CacheEntry | undefined
  /** Whether the instance may outlive the request, so that it gets scoped services as proxies. */
  longLived: boolean
  params = NO_PARAMS
  points: readonly InjectionPoint[]
  /** The values of the `points` that are resolved so far. */
  readonly values: unknown[] = []
  #active = false
  #waitsFor: Resolution[] | undefined

  constructor(binding: BindingRecord, parent: PathNode | undefined, cache?: CacheEntry) {
    const { scope } = binding
    this.binding = binding
    this.parent = parent
    this.root = parent?.root ?? parent
    this.cache = cache
    this.longLived = scope === 'singleton' || (scope === 'transient' && isLongLived(parent))
    this.points = binding.dependencies.injected
  }

  get name(): string {
    return this.binding.name
  }

  get isActive(): boolean {
    return this.#active
  }

  /** Whether this builds the container's one instance. `make` builds others of the same binding. */
  get isSingleton(): boolean {
    return this.cache !== undefined && this.binding.scope === 'singleton'
  }

  start(): void {
    this.#active = true
    this.binding.resolving++
  }

  end(): void {
    if (this.#active) this.binding.resolving--
    this.#active = false
  }

  /** Throws if the same service is being built further up the path. */
  assertNoCycle(): void {
    if (this.binding.resolving === 0) return
    for (let node = this.parent; node; node = node.parent) {
      if (!(node instanceof Resolution) || !node.#active || node.binding !== this.binding) continue
      if (node.longLived === this.longLived) throw cycleError(node, this.parent!)
    }
  }

  /** Records that this waits for `other`. Throws if `other` waits for this, however indirectly. */
  waitFor(other: Resolution): void {
    const reachedFrom = new Map<Resolution, Resolution | undefined>([[other, undefined]])
    for (const resolution of reachedFrom.keys()) {
      for (const next of resolution.#waitsFor ?? []) {
        if (next.#active && !reachedFrom.has(next)) reachedFrom.set(next, resolution)
      }
    }
    if (reachedFrom.has(this)) {
      const back: Resolution[] = [this]
      for (let node = reachedFrom.get(this); node; node = reachedFrom.get(node)) back.push(node)
      throw cycleError(this, this, back.toReversed())
    }
    this.#waitsFor ??= []
    this.#waitsFor.push(other)
  }
}

export function isLongLived(node: PathNode | undefined): boolean {
  return node instanceof Resolution && node.longLived
}
