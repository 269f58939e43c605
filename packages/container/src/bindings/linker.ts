import { isToken, tokenName, type Class, type Token } from '@tenonjs/contracts'
import { isClass } from '@tenonjs/support'
import { isBuiltIn } from '../plans/class-kind.js'
import { constructorOf, propertyNeeds } from '../plans/class-plan.js'
import { listedNeed, mistake, notAToken, NOTHING, serviceNeed } from '../plans/need.js'
import type { Mistake, Need, ServiceNeed, Site } from '../plans/need.js'
import { parameterNeeds } from '../plans/parameter-needs.js'
import type { Registry } from './registry.js'
import type { Slot } from './slot.js'

export interface ServiceLink extends ServiceNeed {
  readonly slot: Slot
}

/** A need, met with what one container has bound. */
export type Link = ServiceLink | Exclude<Need, ServiceNeed>

/** What it takes to build a service. */
export interface Recipe<Input = Link> {
  /** The arguments, then one input for each of `properties`. */
  readonly inputs: readonly Input[]
  readonly properties: readonly (string | symbol)[]
  /** What a factory says it will ask the container for. */
  readonly asks: readonly Input[]
}

/** Turns bindings into recipes, once for each state of the bindings. */
export class Linker {
  readonly #registry: Registry
  readonly #needs = new WeakMap<Slot, Recipe<Need>>()
  #recipes = new Map<Slot, Recipe>()
  #buildable = new Set<Slot>()
  #version = -1

  constructor(registry: Registry) {
    this.#registry = registry
  }

  recipe(slot: Slot): Recipe {
    this.#refresh()
    let recipe = this.#recipes.get(slot)
    if (!recipe) {
      const { inputs, properties, asks } = this.needs(slot)
      const link = (need: Need): Link => this.link(need)
      recipe = { inputs: inputs.map(link), properties, asks: asks.map(link) }
      this.#recipes.set(slot, recipe)
    }
    return recipe
  }

  needs(slot: Slot): Recipe<Need> {
    let needs = this.#needs.get(slot)
    if (!needs) this.#needs.set(slot, (needs = readNeeds(slot)))
    return needs
  }

  link(need: Need): Link {
    if (need.kind !== 'service') return need
    const slot = this.#registry.find(need.token)
    if (need.required) return slot ? { ...need, slot } : unbound(need.token, need.site)
    return slot && this.#isBuildable(slot) ? { ...need, slot } : NOTHING
  }

  /** An optional class that nobody bound is left out if autowiring it cannot work. */
  #isBuildable(start: Slot): boolean {
    this.#refresh()
    const reached = new Set([start])
    for (const slot of reached) {
      if (slot.source.kind !== 'autowired' || this.#buildable.has(slot)) continue
      for (const need of this.needs(slot).inputs) {
        if (need.kind === 'mistake') return false
        if (need.kind !== 'service' || !need.required) continue
        const next = this.#registry.find(need.token)
        if (!next) return false
        reached.add(next)
      }
    }
    for (const slot of reached) this.#buildable.add(slot)
    return true
  }

  #refresh(): void {
    if (this.#version === this.#registry.version) return
    this.#version = this.#registry.version
    this.#recipes = new Map()
    this.#buildable = new Set()
  }
}

function readNeeds({ source, target, inject }: Slot): Recipe<Need> {
  if (target) return classNeeds(target, inject)
  if (source.kind === 'alias') {
    return { inputs: [serviceNeed(source.target, () => 'its target')], properties: [], asks: [] }
  }
  if (source.kind !== 'factory') return { inputs: [], properties: [], asks: [] }
  return {
    inputs: isClass(source.factory) ? [serviceNeed(source.factory, () => 'its factory')] : [],
    properties: [],
    asks: (inject ?? []).map((entry, index) => listedNeed(entry, () => `inject[${index}]`)),
  }
}

function classNeeds(target: Class<object>, inject: unknown): Recipe<Need> {
  const parameters = parameterNeeds(constructorOf(target, inject)).map(({ need }) => need)
  const properties = propertyNeeds(target)
  const inputs = [...parameters, ...properties.values()]
  return { inputs, properties: [...properties.keys()], asks: [] }
}

export function unbound(token: Token, site?: Site): Mistake {
  if (!isToken(token)) return notAToken(token, site)
  const name = tokenName(token)
  const hint =
    typeof token === 'function' && isBuiltIn(token)
      ? `${name} is built in, so it is never autowired. Say what goes here with @Inject(token) ` +
        "or @Value('config.key'), or give it a default value."
      : `Nothing is bound to ${name}. Bind it in config/autoload/dependencies.ts.`
  return mistake('TENON_UNRESOLVED_DEPENDENCY', site && (() => `${site()} (${name})`), hint)
}
