import { isToken, ServiceContainer, WiringError } from '@tenonjs/contracts'
import type {
  AbstractClass,
  AspectClass,
  AspectInfo,
  Binding,
  BindingInfo,
  DeferredLoader,
  Implementation,
  MethodName,
  NamedParameters,
  ParameterPlan,
  Scope,
  ScopeSource,
  TenonError,
  Token,
  WiringRoot,
} from '@tenonjs/contracts'
import { assertShape, shape } from '@tenonjs/support'
import { Deferral } from './bindings/deferral.js'
import { describeSlot, knownSlots } from './bindings/listing.js'
import { invalidBinding, readBinding, shorthand } from './bindings/read-binding.js'
import { Registry } from './bindings/registry.js'
import { Shares, type ShareInfo, type Sharing } from './bindings/shares.js'
import { Cell } from './bindings/slot.js'
import { assemble, type Parts } from './building/assemble.js'
import { prepare } from './building/prepare.js'
import type { ErrorHandler, ErrorHandlerClass } from './building/recovery.js'

export interface ContainerOptions {
  /** Tells which request is running: `Context` from `@tenonjs/context`. */
  readonly scopes?: ScopeSource
}

const OPTIONS = shape.object({
  scopes: shape.custom(
    'an object with current(), such as Context',
    (value) => typeof (value as Partial<ScopeSource> | null)?.current === 'function',
  ),
})

type Result<F> = F extends (...args: never[]) => infer R ? R : never

/** Builds services, with their dependencies and aspects, and disposes them. */
export class Container extends ServiceContainer {
  readonly #registry = new Registry()
  readonly #slots = this.#registry.slots
  readonly #shares = new Shares((token) => this.get(token))
  readonly #parts: Parts

  constructor(options: ContainerOptions = {}) {
    super()
    assertShape(OPTIONS, options, 'container options')
    this.#parts = assemble(this, this.#registry, options.scopes)
    this.instance(ServiceContainer, this).instance(Container, this)
  }

  bind<T>(token: Token<T>, implementation?: Implementation<NoInfer<T>>): this {
    return this.define(shorthand(token, 'transient', implementation))
  }

  singleton<T>(token: Token<T>, implementation?: Implementation<NoInfer<T>>): this {
    return this.define(shorthand(token, 'singleton', implementation))
  }

  scoped<T>(token: Token<T>, implementation?: Implementation<NoInfer<T>>): this {
    return this.define(shorthand(token, 'scoped', implementation))
  }

  instance<T>(token: Token<T>, value: NoInfer<T>): this {
    return this.define({ provide: token, useValue: value })
  }

  alias<T>(alias: Token<T>, target: Token<NoInfer<T>>): this {
    return this.define({ provide: alias, useExisting: target })
  }

  define<T>(binding: Binding<T>): this {
    const slot = readBinding(binding)
    this.#parts.disposer.disown(slot.cell.value)
    this.#registry.set(slot)
    return this
  }

  defer(tokens: readonly Token[], load: DeferredLoader): this {
    if (!Array.isArray(tokens) || !tokens.every(isToken) || typeof load !== 'function') {
      throw invalidBinding(tokens, ['defer() takes a list of tokens and a function.'])
    }
    new Deferral(this.#registry, tokens, () => this.#parts.scopes.detach(load)).promise()
    return this
  }

  /** Wraps the instances that are built from now on. Adding an aspect again does nothing. */
  addAspect(aspect: AspectClass): this {
    this.#parts.aspects.add(aspect)
    this.#registry.version++
    return this
  }

  /** Sets what sees the errors of constructors and factories, and may supply a fallback. */
  errorHandler(handler: ErrorHandler | ErrorHandlerClass | undefined): this {
    this.#parts.recovery.use(handler)
    return this
  }

  get<T = unknown>(token: Token<T>): T {
    const slot = this.#slots.get(token)
    if (slot !== undefined && slot.cell.ready) return slot.cell.value as T
    return this.#parts.shortcuts.resolve(token, slot) as T
  }

  async getAsync<T = unknown>(token: Token<T>): Promise<T> {
    const cell = this.#slots.get(token)?.cell
    return (cell?.ready ? cell : await this.#parts.asyncResolver.resolve(token)).value as T
  }

  make<T>(token: Token<T>, params: NamedParameters = {}): T {
    return this.#parts.invoker.make(token, params) as T
  }

  call<T extends object, M extends MethodName<T>>(
    object: T,
    method: M,
    params: NamedParameters = {},
  ): Result<T[M]> {
    return this.#parts.invoker.call(object, method, params) as Result<T[M]>
  }

  resolver<T = unknown>(token: Token<T>): () => T {
    let slot = this.#slots.get(token)
    return () => {
      if (slot === undefined || slot.replaced) slot = this.#slots.get(token)
      return (slot?.cell.ready ? slot.cell.value : this.#parts.shortcuts.resolve(token, slot)) as T
    }
  }

  parameters(target: AbstractClass, method: string): readonly ParameterPlan[] {
    return this.#parts.invoker.parameters(target, method)
  }

  /** Runs `work` with scoped instances of its own, and disposes them when it settles. */
  runInScope<T>(work: () => T): Promise<Awaited<T>> {
    return this.#parts.scopes.run(work, this)
  }

  has(token: Token): boolean {
    const slot = this.#slots.get(token)
    return slot !== undefined && (slot.source.kind !== 'autowired' || slot.everBuilt)
  }

  isResolved(token: Token): boolean {
    const slot = this.#registry.follow(token)
    const cell = slot?.scope === 'scoped' ? this.#parts.scopes.current()?.get(slot) : slot?.cell
    return (cell as Cell | undefined)?.ready ?? false
  }

  scopeOf(token: Token): Scope {
    return this.#registry.follow(token)?.scope ?? 'singleton'
  }

  forget(...tokens: Token[]): void {
    for (const slot of tokens.map((token) => this.#registry.follow(token))) {
      if (slot?.scope === 'scoped') this.#parts.scopes.current()?.delete(slot)
      else if (slot && slot.source.kind !== 'value') slot.cell = new Cell()
    }
  }

  unbind(token: Token): void {
    this.#registry.delete(token)
    this.#shares.remove(token)
  }

  rebound<T = unknown>(token: Token<T>): T {
    this.forget(token)
    return this.get(token)
  }

  /** Lends services to other objects: after `share('cart').with(window)`, `window.cart()` works. */
  share(...tokens: Token[]): Sharing {
    // For its error: a token that nothing serves should fail here, not at some later call.
    for (const token of tokens) if (!this.#registry.find(token)) this.get(token)
    return { with: (...objects) => this.#shares.add(tokens, objects) }
  }

  /** Takes services back from every object that they were shared with. */
  unshare(...tokens: Token[]): void {
    for (const token of tokens) this.#shares.remove(token)
  }

  shared(): ShareInfo[] {
    return this.#shares.list()
  }

  bindings(): BindingInfo[] {
    return knownSlots(this.#registry).map((slot) => ({
      ...describeSlot(slot, this.#parts.linker),
      scope: this.scopeOf(slot.token),
      resolved: this.isResolved(slot.token),
    }))
  }

  aspects(): AspectInfo[] {
    return this.#parts.aspects.list(
      knownSlots(this.#registry).flatMap(({ target }) => target ?? []),
    )
  }

  problems(roots?: readonly WiringRoot[]): TenonError[] {
    return this.#parts.wiring.problems(roots ?? this.#parts.wiring.everything())
  }

  validate(roots: readonly WiringRoot[] = []): void {
    const problems = this.problems([...roots, ...this.#parts.wiring.everything()])
    if (problems.length > 0) throw new WiringError(problems)
  }

  prepare(roots?: readonly WiringRoot[]): Promise<void> {
    return prepare(this.#parts, roots)
  }

  dispose(): Promise<void> {
    return this.#parts.disposer.dispose()
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose()
  }
}
