import { Config, isToken, tokenName } from '@tenonjs/contracts'
import type { TenonError, Token, WiringRoot } from '@tenonjs/contracts'
import type { AspectRegistry } from '../aspects/aspect-registry.js'
import { unbound, type Linker } from '../bindings/linker.js'
import type { Registry } from '../bindings/registry.js'
import type { Slot } from '../bindings/slot.js'
import { methodPlan, noSuchMethod } from '../plans/method-plan.js'
import { rootStep, stepTo } from './chain.js'
import { findProblems } from './find-problems.js'
import { Walk, type Start, type Visit } from './walk.js'

/** Answers questions about the dependency graph without building any of it. */
export class Wiring {
  readonly #registry: Registry
  readonly #linker: Linker
  readonly #aspects: AspectRegistry

  constructor(registry: Registry, linker: Linker, aspects: AspectRegistry) {
    this.#registry = registry
    this.#linker = linker
    this.#aspects = aspects
  }

  /** Every binding and aspect. */
  everything(): Token[] {
    const bound = [...this.#registry.slots.values()].filter(
      ({ source }) => source.kind !== 'autowired',
    )
    return [...bound.map((slot) => slot.token), ...this.#aspects.classes()]
  }

  problems(roots: readonly WiringRoot[]): TenonError[] {
    const config = this.#registry.follow(Config)
    const found = findProblems(this.#linker, this.#aspects, config, this.#starts(roots))
    return [...new Map(found.map((problem) => [problem.message, problem])).values()]
  }

  /** What has to be built for `get` to be synchronous for `roots`, dependencies first. */
  singletonsUnder(roots: readonly WiringRoot[]): Slot[] {
    const slots: Slot[] = []
    const leave = ({ slot, lazy }: Visit): void => {
      if (slot?.scope === 'singleton' && !slot.cell.ready && (!lazy || slot.async)) slots.push(slot)
    }
    new Walk(this.#linker, this.#aspects, { leave }).run(this.#starts(roots))
    return slots
  }

  #starts(roots: readonly WiringRoot[]): Start[] {
    return roots.map((root) => {
      if (isToken(root) || !isToken(root?.target)) {
        const token = root as Token
        return this.#registry.find(token) ?? { step: stepTo(token), links: [unbound(token)] }
      }
      const { target, method, skip = [] } = root
      const links = methodPlan(target.prototype as object, method)
        ?.filter((_, index) => !skip.includes(index))
        .map(({ need }) => this.#linker.link(need))
      const step = rootStep('call', `${tokenName(target)}.${method}`)
      return { step, links: links ?? [noSuchMethod(method)] }
    })
  }
}
