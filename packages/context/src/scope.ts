import { messageOf, TenonError, type RequestScope, type ServiceContainer } from '@tenonjs/contracts'
import { storage } from './storage.js'

/** A scope that its opener ends. */
export interface OpenScope extends RequestScope {
  /**
   * Runs every clean-up inside this scope, even if some fail, and then rejects with their errors.
   * @returns `undefined` if there was nothing to run.
   */
  end(): Promise<void> | undefined
}

const VACANT = Symbol('vacant')

export class RootScope implements OpenScope {
  readonly container: ServiceContainer | undefined
  ended = false
  // Most requests keep one value, the request itself, and that needs no Map.
  #firstKey: unknown = VACANT
  #firstValue: unknown
  #values: Map<unknown, unknown> | undefined
  #cleanUps: Set<() => unknown> | undefined

  constructor(container: ServiceContainer | undefined) {
    this.container = container
  }

  get(key: unknown): unknown {
    return key === this.#firstKey ? this.#firstValue : this.#values?.get(key)
  }

  has(key: unknown): boolean {
    return key === this.#firstKey || (this.#values?.has(key) ?? false)
  }

  set(key: unknown, value: unknown): void {
    if (this.#firstKey === VACANT && !this.#values) this.#firstKey = key
    if (key === this.#firstKey) this.#firstValue = value
    else (this.#values ??= new Map()).set(key, value)
  }

  delete(key: unknown): void {
    if (key !== this.#firstKey) return void this.#values?.delete(key)
    this.#firstKey = VACANT
    this.#firstValue = undefined
  }

  onEnd(cleanUp: () => unknown): (() => void) | undefined {
    if (this.ended) return undefined
    const entry = (): unknown => cleanUp()
    const cleanUps = (this.#cleanUps ??= new Set()).add(entry)
    return () => void cleanUps.delete(entry)
  }

  end(): Promise<void> | undefined {
    const cleanUps = this.#cleanUps
    this.ended = true
    this.#cleanUps = undefined
    return cleanUps?.size ? storage.run(this, runAll, cleanUps) : undefined
  }
}

async function runAll(cleanUps: Set<() => unknown>): Promise<void> {
  const errors: unknown[] = []
  for (const cleanUp of [...cleanUps].toReversed()) {
    try {
      // An earlier clean-up may have cancelled this one.
      if (cleanUps.has(cleanUp)) await cleanUp()
    } catch (error) {
      errors.push(error)
    }
  }
  if (errors.length === 0) return
  throw new TenonError('TENON_CLEAN_UP_FAILED', 'a clean-up failed when its context ended', {
    details: errors.map(messageOf),
    cause: errors.length === 1 ? errors[0] : new AggregateError(errors),
  })
}

/** A view of a scope in which one key has a value of its own. */
export class OverlayScope implements RequestScope {
  readonly #parent: RequestScope
  readonly #key: unknown
  #value: unknown

  constructor(parent: RequestScope, key: unknown, value: unknown) {
    this.#parent = parent
    this.#key = key
    this.#value = value
  }

  get container(): ServiceContainer | undefined {
    return this.#parent.container
  }

  get ended(): boolean {
    return this.#parent.ended
  }

  get(key: unknown): unknown {
    return key === this.#key ? this.#value : this.#parent.get(key)
  }

  has(key: unknown): boolean {
    return key === this.#key ? this.#value !== undefined : this.#parent.has(key)
  }

  set(key: unknown, value: unknown): void {
    if (key === this.#key) this.#value = value
    else this.#parent.set(key, value)
  }

  delete(key: unknown): void {
    if (key === this.#key) this.#value = undefined
    else this.#parent.delete(key)
  }

  onEnd(cleanUp: () => unknown): (() => void) | undefined {
    return this.#parent.onEnd(cleanUp)
  }
}
