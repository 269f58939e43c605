import { isToken, sourceFacts, TenonError, tokenName } from '@tenonjs/contracts'
import type { Binding, Class, Factory, Implementation, Scope, Token } from '@tenonjs/contracts'
import { describeValue, isClass, shape } from '@tenonjs/support'
import { SCOPE } from './annotations.js'
import { constructorPoints, declaredScope, propertyPoints } from './class-metadata.js'
import { fromListEntry, servicePoint, type InjectionPoint } from './injection-point.js'
import { CacheEntry } from './resolution.js'

export interface DeferredSource {
  readonly kind: 'deferred'
  /** Runs the loader as far as it goes without waiting. Returns whether it has finished. */
  loadSync(): boolean
  load(): Promise<void>
}

/** Where a service comes from. */
type Source =
  | { readonly kind: 'class' | 'autowired'; readonly target: Class<object> }
  | { readonly kind: 'factory'; readonly factory: Factory | Class<{ create: Factory }> }
  | { readonly kind: 'alias'; readonly target: Token }
  | { readonly kind: 'value'; readonly value: unknown }
  | DeferredSource

interface Dependencies {
  /** What the container passes in: the arguments, then one entry for each of `properties`. */
  readonly injected: readonly InjectionPoint[]
  readonly properties: readonly (string | symbol)[]
  /** A factory's `inject` list: services that the factory gets from the container itself. */
  readonly requested: readonly InjectionPoint[]
}

/** A binding as one container holds it. Binding the token again makes a new record. */
export class BindingRecord {
  readonly token: Token
  readonly source: Source
  readonly scope: Scope
  /** The class that the container builds for it, if any. */
  readonly target: Class<object> | undefined
  readonly managed: boolean
  /** Whether its factory is declared `async`. */
  readonly async: boolean
  /** The singleton. A scoped service has its entry in the request's scope instead. */
  cache = new CacheEntry()
  /** How many resolutions of it are in progress. With none, there can be no cycle to look for. */
  resolving = 0
  everBuilt = false
  /** Whether a wiring check has reached it. */
  checked = false
  readonly #inject: readonly unknown[] | undefined
  #dependencies: Dependencies | undefined

  constructor(
    token: Token,
    source: Source,
    scope: Scope,
    { inject, managed = true }: { inject?: readonly unknown[]; managed?: boolean } = {},
  ) {
    this.token = token
    this.source = source
    this.scope = scope
    this.target = source.kind === 'class' || source.kind === 'autowired' ? source.target : undefined
    this.managed = managed
    this.async = source.kind === 'factory' && isAsyncFactory(source.factory)
    this.#inject = inject
    if (source.kind === 'value') this.cache.set(source.value)
  }

  get name(): string {
    const { token, target } = this
    const name = tokenName(token)
    return target && target !== token ? `${name} (${tokenName(target)})` : name
  }

  /** Read on first use, when the modules that `() => Token` entries name have loaded. */
  get dependencies(): Dependencies {
    return (this.#dependencies ??= this.#readDependencies())
  }

  #readDependencies(): Dependencies {
    const { source, target } = this
    const none = { injected: [], properties: [], requested: [] }
    if (target) {
      const properties = propertyPoints(target)
      const injected = [...constructorPoints(target, this.#inject), ...properties.values()]
      return { ...none, injected, properties: [...properties.keys()] }
    }
    if (source.kind === 'alias') {
      return { ...none, injected: [servicePoint(source.target, () => 'its target')] }
    }
    if (source.kind !== 'factory') return none
    return {
      ...none,
      injected: isClass(source.factory) ? [servicePoint(source.factory, () => 'its factory')] : [],
      requested: (this.#inject ?? []).map((entry, at) =>
        fromListEntry(entry, () => `inject[${at}]`),
      ),
    }
  }
}

const SOURCES = ['useClass', 'useValue', 'useFactory', 'useExisting']
const TOKEN = shape.custom('a class, a token(), a symbol or a string', isToken)
const isConstructor = (value: unknown): value is Class<object> =>
  typeof value === 'function' && isToken(value)
const createOf = (target: Class): unknown => (target.prototype as { create?: unknown }).create

const BINDING = shape.object(
  {
    provide: TOKEN,
    useClass: shape.custom(
      'a class that is not abstract',
      (value) => isConstructor(value) && !sourceFacts(value)?.abstract,
    ),
    useValue: shape.anything(),
    useFactory: shape.custom('a function, or a class with a create method', (value) =>
      isClass(value) ? typeof createOf(value) === 'function' : typeof value === 'function',
    ),
    useExisting: TOKEN,
    inject: shape.list(shape.anything()),
    scope: SCOPE,
    priority: shape.number(),
    managed: shape.boolean(),
  },
  ['provide'],
)

/** Checks a binding as the user wrote it. */
export function parseBinding(binding: Binding): BindingRecord {
  const issues = BINDING.issues(binding, []).map(
    ({ path, message }) => `${path.join('.') || 'A binding'} ${message}`,
  )
  if (issues.length === 0) issues.push(...conflicts({ ...binding }))
  if (issues.length > 0) throw invalidBinding((binding as Binding | null)?.provide, issues)

  const { provide, scope } = binding
  if ('useClass' in binding && binding.useClass) {
    const target = binding.useClass as Class<object>
    const lifetime = scope ?? declaredScope(target) ?? 'singleton'
    return new BindingRecord(provide, { kind: 'class', target }, lifetime, binding)
  }
  if ('useFactory' in binding && binding.useFactory) {
    const source = { kind: 'factory', factory: binding.useFactory } as const
    return new BindingRecord(provide, source, scope ?? 'singleton', binding)
  }
  if ('useExisting' in binding && binding.useExisting !== undefined) {
    // An alias caches nothing, so its target's scope decides.
    return new BindingRecord(provide, { kind: 'alias', target: binding.useExisting }, 'transient')
  }
  const { useValue: value } = binding as { useValue: unknown }
  return new BindingRecord(provide, { kind: 'value', value }, 'singleton')
}

function conflicts(binding: Readonly<Record<string, unknown>>): string[] {
  const given = SOURCES.filter((key) =>
    key === 'useValue' ? key in binding : binding[key] !== undefined,
  )
  if (given.length !== 1) {
    const found = given.join(' and ') || 'none (a circular import can leave a class undefined)'
    return [`It needs exactly one of ${SOURCES.join(', ')}, but has ${found}.`]
  }
  const builds = binding.useClass !== undefined || binding.useFactory !== undefined
  const unused = builds ? [] : ['scope', 'inject'].filter((key) => binding[key] !== undefined)
  if (unused.length > 0) {
    return unused.map((key) => `"${key}" does nothing with ${given[0]}, which builds nothing.`)
  }
  if (binding.managed === false && (binding.scope !== 'scoped' || !binding.useFactory)) {
    return ['"managed: false" is for a scoped useFactory binding only.']
  }
  return []
}

export function invalidBinding(token: unknown, details: readonly string[]): TenonError {
  const name = isToken(token) ? tokenName(token) : describeValue(token)
  return new TenonError('TENON_INVALID_BINDING', `cannot bind ${name}`, {
    details,
    hint: 'A binding looks like { provide: Mailer, useClass: SmtpMailer }. For a ready value, use instance() or useValue.',
  })
}

/** The binding that `bind`, `singleton` and `scoped` are short for. */
export function shorthand(provide: Token, scope: Scope, given?: Implementation<unknown>): Binding {
  const builds = given === undefined || (isClass(given) && !isFactoryClass(given, provide))
  return builds
    ? { provide, scope, useClass: (given ?? provide) as Class }
    : { provide, scope, useFactory: given as Factory }
}

/**
 * Whether a class is meant to make the service, and not to be it. Its name must end in `Factory`,
 * since a `create` method alone proves nothing: most repositories have one.
 */
export function isFactoryClass(
  target: Class,
  provide: Token,
  methods: readonly string[] = ['create'],
): boolean {
  if (!isToken(provide) || /factory$/i.test(tokenName(provide))) return false
  if (typeof provide === 'function' && target.prototype instanceof provide) return false
  const hasMethod = methods.some(
    (name) => typeof Reflect.get(target.prototype as object, name) === 'function',
  )
  return hasMethod && target.name.endsWith('Factory')
}

function isAsyncFactory(factory: unknown): boolean {
  const create = isClass(factory) ? createOf(factory) : factory
  return Object.prototype.toString.call(create) === '[object AsyncFunction]'
}
