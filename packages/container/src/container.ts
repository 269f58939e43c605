import { isToken, ServiceContainer, tokenName, WiringError } from '@tenonjs/contracts'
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
import { AspectRegistry } from './aspects/aspect-registry.js'
import { callInside } from './aspects/weave.js'
import { invalidBinding, parseBinding, shorthand, type BindingRecord } from './binding.js'
import { methodParameters, noSuchMethod } from './class-metadata.js'
import { Disposer } from './disposer.js'
import { callPath, problemError } from './errors.js'
import { Instantiator, type ErrorHandler, type ErrorHandlerClass } from './instantiator.js'
import { Registry } from './registry.js'
import { CacheEntry } from './resolution.js'
import { Resolver } from './resolver.js'
import { Scopes } from './scopes.js'
import { SharedServices, type ShareInfo, type Sharing } from './sharing.js'
import { bindingWarnings, makeWarning } from './warnings.js'
import { findProblems, singletonsUnder } from './wiring.js'

export interface ContainerOptions {
  /** Tells which request is running: `Context` from `@tenonjs/context`. */
  readonly scopes?: ScopeSource
  /** Receives warnings about code that is valid but likely wrong, such as another container's idioms. */
  readonly onWarning?: (message: string) => void
}

const OPTIONS = shape.object({
  scopes: shape.custom(
    'an object with current(), such as Context',
    (value) => typeof (value as Partial<ScopeSource> | null)?.current === 'function',
  ),
  onWarning: shape.function(),
})

type Result<F> = F extends (...args: never[]) => infer R ? R : never

/** Builds services, with their dependencies and aspects, and disposes them. */
export class Container extends ServiceContainer {
  readonly #registry = new Registry()
  readonly #aspects = new AspectRegistry((aspect) => this.get(aspect))
  readonly #disposer = new Disposer()
  readonly #shared = new SharedServices((token) => this.get(token))
  readonly #scopes: Scopes
  readonly #instantiator: Instantiator
  readonly #resolver: Resolver
  readonly #onWarning: ContainerOptions['onWarning']

  constructor(options: ContainerOptions = {}) {
    super()
    assertShape(OPTIONS, options, 'container options')
    this.#onWarning = options.onWarning
    this.#scopes = new Scopes(options.scopes)
    this.#instantiator = new Instantiator(this, this.#aspects, this.#scopes, this.#disposer)
    this.#resolver = new Resolver(this.#registry, this.#instantiator, this.#scopes, this.#disposer)
    this.instance(ServiceContainer, this).instance(Container, this)
  }

  bind<T>(token: Token<T>, implementation?: Implementation<NoInfer<T>>, shared?: boolean): this {
    return this.define(
      shorthand(token, shared === true ? 'singleton' : 'transient', implementation),
    )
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
    const record = parseBinding(binding)
    this.#disposer.ignore(record.cache.value)
    this.#registry.set(record)
    return this
  }

  defer(tokens: readonly Token[], load: DeferredLoader): this {
    if (!Array.isArray(tokens) || !tokens.every(isToken) || typeof load !== 'function') {
      throw invalidBinding(tokens, ['defer() takes a list of tokens and a function.'])
    }
    this.#registry.defer(tokens, () => this.#scopes.detach(load))
    return this
  }

  /** Wraps the instances that are built from now on. Adding an aspect again does nothing. */
  addAspect(aspect: AspectClass): this {
    this.#aspects.add(aspect)
    return this
  }

  /** Sets the handler for errors from constructors and factories. It may return a fallback service. */
  errorHandler(handler: ErrorHandler | ErrorHandlerClass | undefined): this {
    if (handler !== undefined) assertShape(shape.function(), handler, 'error handler')
    this.#instantiator.errorHandler = handler
    return this
  }

  get<T = unknown>(token: Token<T>): T {
    return this.#resolver.resolve(token) as T
  }

  async getAsync<T = unknown>(token: Token<T>): Promise<T> {
    return (await this.#resolver.resolveAsync(token)).value as T
  }

  make<T>(token: Token<T>, params?: NamedParameters): T {
    const warning = params === undefined && makeWarning(this.#registry.follow(token))
    if (warning) this.#onWarning?.(warning)
    return this.#resolver.make(token, params ?? {}) as T
  }

  call<T extends object, M extends MethodName<T>>(
    object: T,
    method: M,
    params: NamedParameters = {},
  ): Result<T[M]> {
    const holder = Object.hasOwn(object, method) ? object : Reflect.getPrototypeOf(object)
    const parameters = holder && methodParameters(holder, method)
    const owner = typeof object === 'function' ? object : object.constructor
    const path = callPath(owner?.name ?? 'Object', method)
    if (!parameters) throw problemError(noSuchMethod(method), path)
    const args = parameters.map(({ name, point }) =>
      name !== undefined && Object.hasOwn(params, name)
        ? params[name]
        : this.#resolver.resolveArgument(point, path),
    )
    return Reflect.apply(object[method] as () => Result<T[M]>, object, args) as Result<T[M]>
  }

  resolver<T = unknown>(token: Token<T>): () => T {
    return () => this.get(token)
  }

  parameters(target: AbstractClass, method: string): readonly ParameterPlan[] {
    const path = callPath(tokenName(target), method)
    const parameters = methodParameters(target.prototype as object, method) ?? []
    return parameters.map(({ point, ...parameter }, index) => ({
      ...parameter,
      index,
      resolve: () => this.#resolver.resolveArgument(point, path),
    }))
  }

  /** Runs `work` with scoped instances of its own, and disposes them when it settles. */
  runInScope<T>(work: () => T): Promise<Awaited<T>> {
    return this.#scopes.run(work, this)
  }

  has(token: Token): boolean {
    const binding = this.#registry.get(token)
    return binding !== undefined && (binding.source.kind !== 'autowired' || binding.everBuilt)
  }

  isResolved(token: Token): boolean {
    const binding = this.#registry.follow(token)
    const cache =
      binding?.scope === 'scoped' ? this.#scopes.current()?.get(binding) : binding?.cache
    return (cache as CacheEntry | undefined)?.ready ?? false
  }

  scopeOf(token: Token): Scope {
    return this.#registry.follow(token)?.scope ?? 'singleton'
  }

  forget(...tokens: Token[]): void {
    for (const binding of tokens.flat().map((token) => this.#registry.follow(token))) {
      if (binding?.scope === 'scoped') this.#scopes.current()?.delete(binding)
      else if (binding && binding.source.kind !== 'value') binding.cache = new CacheEntry()
    }
  }

  unbind(token: Token): void {
    this.#registry.delete(token)
    this.#shared.remove(token)
  }

  rebound<T = unknown>(token: Token<T>): T {
    this.forget(token)
    return this.get(token)
  }

  /** Lends services to other objects: after `share('cart').with(window)`, `window.cart()` works. */
  share(...tokens: Token[]): Sharing {
    // `get` throws for an unbound token, which should fail here and not at a later call.
    for (const token of tokens) if (!this.#registry.find(token)) this.get(token)
    return { with: (...objects) => this.#shared.add(tokens, objects) }
  }

  /** Takes services back from every object that they were shared with. */
  unshare(...tokens: Token[]): void {
    for (const token of tokens) this.#shared.remove(token)
  }

  shared(): ShareInfo[] {
    return this.#shared.list()
  }

  bindings(): BindingInfo[] {
    return this.#knownBindings().map((binding) => this.#describe(binding))
  }

  /**
   * Calls a method as `proceed()` does in `aspect`, so without that aspect and those outside it.
   * For an aspect that carries a call elsewhere, such as to another thread.
   */
  callInside(aspect: AspectClass, instance: object, method: string, args: unknown[]): unknown {
    return callInside(aspect, instance, method, args)
  }

  aspects(): AspectInfo[] {
    return this.#aspects.list(this.#knownBindings().flatMap(({ target }) => target ?? []))
  }

  problems(roots?: readonly WiringRoot[]): TenonError[] {
    if (!roots && this.#onWarning) {
      for (const warning of bindingWarnings(this.#registry.all())) this.#onWarning(warning)
    }
    return findProblems(this.#registry, this.#aspects, roots ?? this.#boundTokens())
  }

  validate(roots: readonly WiringRoot[] = []): void {
    const problems = this.problems([...roots, ...this.#boundTokens()])
    if (problems.length > 0) throw new WiringError(problems)
  }

  async prepare(roots?: readonly WiringRoot[]): Promise<void> {
    const loaded = new Set<unknown>()
    for (;;) {
      const singletons = roots
        ? singletonsUnder(this.#registry, this.#aspects, roots)
        : this.#registry.all().filter(({ async, scope }) => async && scope === 'singleton')
      const loaders = singletons.flatMap(({ source }) =>
        source.kind === 'deferred' && !loaded.has(source) ? source : [],
      )
      if (loaders.length === 0) {
        for (const { token } of singletons) await this.#resolver.resolveAsync(token)
        return
      }
      // What the loaders bind has dependencies of its own, so the graph is then walked again.
      for (const loader of loaders) {
        loaded.add(loader)
        await loader.load()
      }
    }
  }

  dispose(): Promise<void> {
    return this.#disposer.dispose()
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose()
  }

  /** The tokens that were bound explicitly, and the aspects. */
  #boundTokens(): Token[] {
    const bound = this.#registry.all().filter(({ source }) => source.kind !== 'autowired')
    return [...bound.map(({ token }) => token), ...this.#aspects.classes()]
  }

  /** What is bound, and the autowired classes that were built or checked. */
  #knownBindings(): BindingRecord[] {
    return this.#registry
      .all()
      .filter(
        ({ source, everBuilt, checked }) => source.kind !== 'autowired' || everBuilt || checked,
      )
  }

  #describe({ token, source, async, dependencies }: BindingRecord): BindingInfo {
    const points = [...dependencies.injected, ...dependencies.requested]
    const tokens = points.flatMap((point) => (point.kind === 'service' ? point.token : []))
    const factory = source.kind === 'factory' ? source.factory.name : ''
    // An inline function takes the name of its key, which says nothing.
    const factoryName = factory === '' || factory === 'useFactory' ? undefined : factory
    return {
      token,
      name: tokenName(token),
      kind: source.kind,
      async,
      implementation: 'target' in source ? tokenName(source.target) : factoryName,
      dependencies: [...new Set(tokens)],
      scope: this.scopeOf(token),
      resolved: this.isResolved(token),
    }
  }
}
