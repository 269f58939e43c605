import type { Token } from '@tenonjs/contracts'
import type { Boxed, Slot, Underway } from '../bindings/slot.js'
import { Build } from './build.js'
import type { Resolver, ResolverParts } from './resolver.js'

/** Resolves services and waits for async factories. Callers that want one service share its build. */
export class AsyncResolver {
  readonly #resolver: Resolver
  readonly #parts: ResolverParts

  constructor(resolver: Resolver, parts: ResolverParts) {
    this.#resolver = resolver
    this.#parts = parts
  }

  async resolve(token: Token): Boxed {
    const caller = this.#parts.creator.current
    // Loaders run before any build opens, since their own code may ask for the same services.
    let deferred = this.#deferredUnder(token)
    const tried = new Set<unknown>()
    do {
      await Promise.all(deferred.map((source) => source.load()))
      for (const source of deferred) tried.add(source)
      deferred = this.#deferredUnder(token).filter((source) => !tried.has(source))
    } while (deferred.length > 0)
    const asker = caller?.isOpen ? caller : undefined
    return this.#finish(this.#resolver.begin(this.#resolver.slotOf(token, asker), asker))
  }

  #deferredUnder(token: Token): Extract<Slot['source'], { kind: 'deferred' }>[] {
    const { registry, linker } = this.#parts
    const start = registry.deferred > 0 ? registry.find(token) : undefined
    const reached = new Set(start && [start])
    for (const slot of reached) {
      if (slot.cell.ready) continue
      const { inputs, asks } = linker.recipe(slot)
      for (const link of [...inputs, ...asks]) {
        if (link.kind === 'service' && !link.lazy) reached.add(link.slot)
      }
    }
    return [...reached].flatMap(({ source }) => (source.kind === 'deferred' ? source : []))
  }

  #finish(next: unknown): Boxed | Awaited<Boxed> {
    if (!Build.is(next)) return { value: next }
    const { cell, slot } = next
    const underway = cell?.pending ?? cell?.creating
    if (underway) return join(next.parent, underway)
    next.open()
    const promise =
      slot.scope === 'singleton'
        ? this.#parts.scopes.detach(() => this.#build(next))
        : this.#build(next)
    if (cell) cell.pending = { by: next, promise }
    return join(next.parent, { by: next, promise })
  }

  async #build(build: Build): Boxed {
    const { recipe, values, cell } = build
    try {
      // Each level starts on an empty call stack, so no graph is too deep.
      await Promise.resolve()
      for (const link of recipe.asks) {
        // The factory gets these itself, so one built here for nothing would be a second.
        if (link.kind !== 'service' || link.slot.scope === 'transient') continue
        await this.#finish(this.#resolver.supply(link, build))
      }
      for (const link of recipe.inputs) {
        values.push((await this.#finish(this.#resolver.supply(link, build))).value)
      }
      // A synchronous `get` may have got there first.
      if (cell?.ready) return { value: cell.value }
      return await (cell?.creating ? join(build, cell.creating) : this.#parts.creator.create(build))
    } finally {
      build.close()
      if (cell) cell.pending = undefined
    }
  }
}

function join(asker: unknown, { by, promise }: Underway): Boxed {
  if (Build.is(asker)) asker.waitFor(by as Build)
  return promise
}
