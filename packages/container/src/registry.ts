import type { DeferredLoader, Token } from '@tenonjs/contracts'
import { isPromiseLike } from '@tenonjs/support'
import { BindingRecord, type DeferredSource } from './binding.js'
import { declaredScope } from './class-metadata.js'
import type { ServicePoint } from './injection-point.js'
import { isAutowirable } from './reflection.js'

/** The bindings of one container. */
export class Registry {
  readonly #bindings = new Map<Token, BindingRecord>()
  readonly #deferred = new Set<Token>()

  get hasDeferred(): boolean {
    return this.#deferred.size > 0
  }

  all(): BindingRecord[] {
    return [...this.#bindings.values()]
  }

  set(binding: BindingRecord): void {
    this.delete(binding.token)
    this.#bindings.set(binding.token, binding)
    if (binding.source.kind === 'deferred') this.#deferred.add(binding.token)
  }

  delete(token: Token): void {
    this.#bindings.delete(token)
    this.#deferred.delete(token)
  }

  defer(tokens: readonly Token[], loader: DeferredLoader): void {
    new DeferredBindings(this, tokens, loader).reserve()
  }

  get(token: Token): BindingRecord | undefined {
    return this.#bindings.get(token)
  }

  /** Like `get`, but an unbound concrete class is autowired. */
  find(token: Token): BindingRecord | undefined {
    const known = this.#bindings.get(token)
    if (known || !isAutowirable(token)) return known
    const scope = declaredScope(token) ?? 'singleton'
    const binding = new BindingRecord(token, { kind: 'autowired', target: token }, scope)
    this.#bindings.set(token, binding)
    return binding
  }

  /** Like `find`, but follows aliases. If they loop or lead nowhere, gives the last alias. */
  follow(token: Token): BindingRecord | undefined {
    let binding = this.find(token)
    for (let hops = this.#bindings.size; hops > 0 && binding?.source.kind === 'alias'; hops--) {
      binding = this.find(binding.source.target) ?? binding
    }
    return binding
  }

  /** Like `find`, but an optional class counts as missing if autowiring it would fail. */
  findFor(point: ServicePoint): BindingRecord | undefined {
    const binding = this.find(point.token)
    return binding && (point.required || this.#canAutowire(binding)) ? binding : undefined
  }

  #canAutowire(start: BindingRecord): boolean {
    const reached = new Set([start])
    for (const binding of reached) {
      if (binding.source.kind !== 'autowired' || binding.cache.ready) continue
      for (const point of binding.dependencies.injected) {
        if (point.kind === 'problem') return false
        if (point.kind !== 'service' || !point.required) continue
        const next = this.find(point.token)
        if (!next) return false
        reached.add(next)
      }
    }
    return true
  }
}

/** Placeholders for the tokens that a loader will bind. The loader runs once, unless it fails. */
class DeferredBindings implements DeferredSource {
  readonly kind = 'deferred'
  readonly #registry: Registry
  readonly #loader: DeferredLoader
  #tokens: readonly Token[]
  #state: 'idle' | 'loading' | 'done' = 'idle'
  #loading: Promise<void> | undefined
  #scheduled: Promise<void> | undefined

  constructor(registry: Registry, tokens: readonly Token[], loader: DeferredLoader) {
    this.#registry = registry
    this.#tokens = [...tokens]
    this.#loader = loader
  }

  /** Binds the placeholders, so that the tokens count as bound. */
  reserve(): void {
    this.#state = 'idle'
    for (const token of this.#tokens)
      this.#registry.set(new BindingRecord(token, this, 'singleton'))
  }

  loadSync(): boolean {
    if (this.#state === 'idle') this.#start()
    return this.#state === 'done'
  }

  /** Starts a microtask later, so that callers in the same tick all wait for the whole load. */
  load(): Promise<void> {
    if (this.#state === 'loading' && this.#loading) return this.#loading
    return (this.#scheduled ??= Promise.resolve().then(() => {
      this.#scheduled = undefined
      return this.loadSync() ? undefined : this.#loading
    }))
  }

  #start(): void {
    this.#state = 'loading'
    this.#loading = undefined
    // A failure restores the placeholders, but not over a token that other code has bound since.
    this.#tokens = this.#tokens.filter((token) => this.#registry.get(token)?.source === this)
    const finish = (): void => void (this.#state = 'done')
    const fail = (error: unknown): never => {
      this.reserve()
      throw error
    }
    try {
      const result = this.#loader()
      if (!isPromiseLike(result)) return finish()
      this.#loading = Promise.resolve(result).then(finish, fail)
      // After a synchronous `get` nobody awaits it, and its failure would be unhandled.
      this.#loading.catch(() => {})
    } catch (error) {
      fail(error)
    }
  }
}
