import { TenonError, tokenName } from '@tenonjs/contracts'
import type {
  AbstractClass,
  Class,
  NamedParameters,
  ParameterPlan,
  Token,
} from '@tenonjs/contracts'
import { nearestName, readParameters } from '@tenonjs/support'
import type { Link, Recipe } from '../bindings/linker.js'
import { Slot } from '../bindings/slot.js'
import { isAutowirable } from '../plans/class-kind.js'
import { constructorOf } from '../plans/class-plan.js'
import { methodPlan, noSuchMethod } from '../plans/method-plan.js'
import { NOTHING, type Need } from '../plans/need.js'
import { mistakeError, rootStep, type Step } from '../wiring/chain.js'
import { Build, isCaptive } from './build.js'
import type { Resolver, ResolverParts } from './resolver.js'

/** Runs constructors and methods with some arguments given by name and the others injected. */
export class Invoker {
  readonly #resolver: Resolver
  readonly #parts: ResolverParts
  readonly #plainSlots = new WeakMap<Class, Slot>()

  constructor(resolver: Resolver, parts: ResolverParts) {
    this.#resolver = resolver
    this.#parts = parts
  }

  make(token: Token, params: NamedParameters): unknown {
    const { linker, creator, scopes } = this.#parts
    const slot = this.#slotToMake(token)
    const build = new Build(slot, withParams(slot, linker.recipe(slot), params), creator.current)
    build.params = params
    build.captive = isCaptive(creator.current) || !scopes.current()
    // With parameters, making one's own kind may be a recursion that ends.
    if (Object.keys(params).length === 0) build.assertNoCycle()
    return this.#resolver.finish(build)
  }

  call(object: object, method: string, params: NamedParameters): unknown {
    const start = Object.hasOwn(object, method) ? object : (Object.getPrototypeOf(object) as object)
    const plan = start && methodPlan(start, method)
    const owner = typeof object === 'function' ? object : object.constructor
    const step = rootStep('call', `${owner?.name ?? 'Object'}.${method}`)
    if (!plan) throw mistakeError(noSuchMethod(method), step)
    const args = plan.map(({ name, need }) =>
      name !== undefined && Object.hasOwn(params, name) ? params[name] : this.#argument(need, step),
    )
    return Reflect.apply(Reflect.get(object, method) as () => unknown, object, args)
  }

  parameters(target: AbstractClass, method: string): ParameterPlan[] {
    const step = rootStep('call', `${tokenName(target)}.${method}`)
    const plan = methodPlan(target.prototype as object, method) ?? []
    return plan.map(({ need, ...parameter }, index) => ({
      ...parameter,
      index,
      resolve: this.#argumentResolver(need, step),
    }))
  }

  #argument(need: Need, step: Step): unknown {
    const { linker, creator } = this.#parts
    return this.#resolver.finish(this.#resolver.supply(linker.link(need), creator.current ?? step))
  }

  /** The first call goes the long way, so that a mistake is reported with the method's name. */
  #argumentResolver(need: Need, step: Step): () => unknown {
    const { registry, linker, resolverOf } = this.#parts
    const slow = (): unknown => this.#argument(need, step)
    if (need.kind !== 'service' || need.lazy) return slow
    let resolve = slow
    let version = -1
    return () => {
      if (version === registry.version) return resolve()
      const argument = slow()
      version = registry.version
      resolve = linker.link(need).kind === 'service' ? resolverOf(need.token) : slow
      return argument
    }
  }

  #slotToMake(token: Token): Slot {
    const { registry, creator } = this.#parts
    let slot = registry.follow(token)
    while (!slot || slot.source.kind === 'deferred') {
      this.#resolver.slotOf(slot?.token ?? token, creator.current)
      slot = registry.follow(token)
    }
    const { kind } = slot.source
    // A class's own factory makes it to give it parameters, and aspects.
    const bypass = kind === 'value' || (kind === 'factory' && creator.current?.slot === slot)
    if (bypass && isAutowirable(token)) return this.#plainSlot(token)
    if (kind !== 'value') return slot
    throw new TenonError('TENON_CANNOT_MAKE', `cannot make ${slot.name}`, {
      hint: 'It is bound to a ready value. Use get(), or bind a class or a factory.',
    })
  }

  #plainSlot(target: Class<object>): Slot {
    let slot = this.#plainSlots.get(target)
    if (!slot)
      this.#plainSlots.set(
        target,
        (slot = new Slot(target, { kind: 'class', target }, 'transient')),
      )
    return slot
  }
}

function withParams(slot: Slot, recipe: Recipe, params: NamedParameters): Recipe {
  const given = Object.entries(params)
  if (!slot.target || given.length === 0) return recipe
  const { fn } = constructorOf(slot.target, slot.inject)
  const names = readParameters(fn)?.map(({ name, rest }) => (rest ? undefined : name)) ?? []
  const count = recipe.inputs.length - recipe.properties.length
  const args: Link[] = recipe.inputs.slice(0, count)
  for (const [name, value] of given) {
    if (!names.includes(name)) throw unknownParameter(slot, name, names)
    args[names.indexOf(name)] = { kind: 'constant', value }
  }
  const inputs = [...Array.from(args, (link) => link ?? NOTHING), ...recipe.inputs.slice(count)]
  return { ...recipe, inputs }
}

function unknownParameter(slot: Slot, name: string, all: (string | undefined)[]): TenonError {
  const names = all.filter((candidate) => candidate !== undefined)
  const nearest = nearestName(name, names)
  return new TenonError('TENON_UNKNOWN_PARAMETER', `cannot make ${slot.name}`, {
    details: [`Its constructor has no parameter "${name}".`],
    hint: nearest ? `Did you mean "${nearest}"?` : `It takes: ${names.join(', ') || 'nothing'}.`,
  })
}
