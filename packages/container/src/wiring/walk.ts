import type { AspectRegistry } from '../aspects/aspect-registry.js'
import type { Link, Linker, ServiceLink } from '../bindings/linker.js'
import type { Slot } from '../bindings/slot.js'
import { serviceNeed } from '../plans/need.js'
import type { Step } from './chain.js'

/** A root, or a service as one kind of consumer gets it. */
export interface Visit extends Step {
  /** Absent for a root that is no service. */
  readonly slot: Slot | undefined
  readonly links: readonly Link[]
  /** Whether a singleton holds it, so that scoped services reach it as proxies. */
  readonly captive: boolean
  /** Whether only lazy dependencies lead to it. */
  readonly lazy: boolean
  next: number
  open: boolean
}

export type Start = Slot | { readonly step: Step; readonly links: readonly Link[] }

export interface Visitor {
  /** Each link that is not to a service. */
  leaf?(link: Exclude<Link, ServiceLink>, from: Visit): void
  /** Each link to a service, once that is walked. An `indirect` one is resolved on use. */
  edge?(link: ServiceLink, from: Visit, to: Visit, indirect: boolean): void
  cycle?(first: Visit, last: Visit): void
  /** Each visit, after those of its direct dependencies. */
  leave?(visit: Visit): void
}

/** Walks the dependency graph depth first, with no recursion, and each service at most twice. */
export class Walk {
  readonly #linker: Linker
  readonly #aspects: AspectRegistry
  readonly #visitor: Visitor
  readonly #free = new Map<Slot, Visit>()
  readonly #captive = new Map<Slot, Visit>()
  readonly #proxied: [ServiceLink, Visit][] = []
  readonly #lazy: [ServiceLink, Visit][] = []

  constructor(linker: Linker, aspects: AspectRegistry, visitor: Visitor) {
    this.#linker = linker
    this.#aspects = aspects
    this.#visitor = visitor
  }

  run(starts: readonly Start[]): void {
    for (const start of starts) {
      const state = { slot: undefined, captive: false, lazy: false, next: 0, open: true }
      if ('step' in start) this.#descend({ ...start.step, ...state, links: start.links })
      else this.#descend(this.#visit(start, undefined, false, false))
    }
    // Both lists grow meanwhile. What a proxy reaches comes first, so it does not count as lazy.
    for (const [link, from] of this.#proxied) this.#follow(link, from, false)
    for (const [link, from] of this.#lazy) this.#follow(link, from, true)
  }

  #follow(link: ServiceLink, from: Visit, lazy: boolean): void {
    const to = this.#visit(link.slot, from, false, lazy)
    this.#descend(to)
    this.#visitor.edge?.(link, from, to, true)
  }

  #descend(first: Visit): void {
    const stack = first.open ? [first] : []
    const onStack = new Set(stack)
    for (let visit = stack.at(-1); visit; visit = stack.at(-1)) {
      const link = visit.links[visit.next]
      if (!link) {
        visit.open = false
        onStack.delete(stack.pop()!)
        this.#visitor.leave?.(visit)
        continue
      }
      const deeper = this.#take(link, visit, onStack)
      if (deeper) onStack.add(stack[stack.push(deeper) - 1]!)
      else visit.next++
    }
  }

  /** Deals with a link, or returns the visit that has to be walked before it can. */
  #take(link: Link, from: Visit, onStack: ReadonlySet<Visit>): Visit | undefined {
    if (link.kind !== 'service') {
      this.#visitor.leaf?.(link, from)
    } else if (link.lazy || (from.captive && link.slot.scope === 'scoped')) {
      const eager = !from.lazy && (!link.lazy || this.#aspects.has(link.token))
      const later = eager ? this.#proxied : this.#lazy
      later.push([link, from])
    } else {
      const to = this.#visit(link.slot, from, from.captive, from.lazy)
      if (onStack.has(to)) this.#visitor.cycle?.(to, from)
      else if (to.open) return to
      else this.#visitor.edge?.(link, from, to, false)
    }
    return undefined
  }

  #visit(slot: Slot, parent: Visit | undefined, held: boolean, lazy: boolean): Visit {
    const captive = slot.scope === 'singleton' || (held && slot.scope === 'transient')
    const visits = captive ? this.#captive : this.#free
    let visit = visits.get(slot)
    if (!visit) {
      const [root, links] = [parent?.root ?? parent, this.#linksOf(slot)]
      visit = { name: slot.name, parent, root, slot, links, captive, lazy, next: 0, open: true }
      visits.set(slot, visit)
    }
    return visit
  }

  #linksOf(slot: Slot): Link[] {
    const { inputs, asks } = this.#linker.recipe(slot)
    // An aspect is resolved when a method is called, so it makes no cycle with what it wraps.
    const aspects = this.#aspects
      .around(slot.target)
      .map((aspect) => this.#linker.link({ ...serviceNeed(aspect, () => 'an aspect'), lazy: true }))
    return [...inputs, ...asks, ...aspects]
  }
}
