import { Config, type Token } from '@tenonjs/contracts'
import type { Link, Linker } from '../bindings/linker.js'
import { Cell, type Slot } from '../bindings/slot.js'
import { mistakeError, type Step } from '../wiring/chain.js'
import { readConfig } from '../wiring/config-value.js'
import { Build, isCaptive, type Asker } from './build.js'
import { Proxies, type ProxyParts } from './proxies.js'
import { mustWait, noScope, notBound, notLoaded } from './resolve-errors.js'

export interface ResolverParts extends ProxyParts {
  readonly linker: Linker
}

/** Resolves services synchronously, with a stack of its own so that no graph is too deep. */
export class Resolver {
  readonly #parts: ResolverParts
  readonly #proxies: Proxies

  constructor(parts: ResolverParts) {
    this.#parts = parts
    this.#proxies = new Proxies(parts, (slot) => this.#buildToKeep(slot))
  }

  resolve(token: Token): unknown {
    const asker = this.#parts.creator.current
    return this.finish(this.begin(this.slotOf(token, asker), asker))
  }

  /** The slot that serves a token, with its deferred loader run if it has one. */
  slotOf(token: Token, asker: Asker): Slot {
    const { registry } = this.#parts
    let slot = registry.find(token)
    if (slot?.source.kind === 'deferred') {
      const finished = slot.source.loadNow()
      slot = registry.find(token)
      if (slot?.source.kind === 'deferred') throw notLoaded(slot, finished, asker)
    }
    if (slot) return slot
    throw notBound(token, asker)
  }

  /** The service if it is at hand, or else the `Build` that would make it. */
  begin(slot: Slot, asker: Asker): unknown {
    const { scopes, linker } = this.#parts
    let cell = slot.scope === 'singleton' ? slot.cell : undefined
    if (slot.scope === 'scoped') {
      if (isCaptive(asker)) return this.#proxies.scoped(slot)
      const scope = scopes.current()
      if (!scope) throw noScope(slot, asker)
      cell = scope.get(slot) as Cell | undefined
      if (!cell && slot.managed) scope.set(slot, (cell = new Cell()))
    }
    if (cell?.ready) return cell.value
    const build = new Build(slot, linker.recipe(slot), asker, cell)
    build.assertNoCycle()
    return build
  }

  /** Like `begin`, for one input of a recipe or a method. */
  supply(link: Link, asker: Step): unknown {
    if (link.kind === 'constant') return link.value
    if (link.kind === 'mistake') throw mistakeError(link, asker)
    if (link.kind === 'config') {
      const bound = this.#parts.registry.slots.has(Config)
      const config = bound ? (this.#parts.resolverOf(Config)() as Config) : undefined
      return this.supply(readConfig(link, config), asker)
    }
    if (link.lazy) return this.#proxies.lazy(link.token)
    const stale = link.slot.replaced || link.slot.source.kind === 'deferred'
    return this.begin(stale ? this.slotOf(link.token, asker) : link.slot, asker)
  }

  /** Turns what `begin` or `supply` gave into the service. */
  finish(first: unknown): unknown {
    if (!Build.is(first)) return first
    let build = open(first)
    try {
      for (;;) {
        const link = build.recipe.inputs[build.values.length]
        if (link) {
          const next = this.supply(link, build)
          if (Build.is(next)) build = open(next)
          else build.values.push(next)
          continue
        }
        // A deferred loader may have built it meanwhile.
        const created = build.cell?.ready ? build.cell : this.#parts.creator.create(build)
        if (created instanceof Promise) {
          // `getAsync` can still pick it up; if it fails, the next call tries again.
          created.catch(() => {})
          throw mustWait(build)
        }
        build.close()
        if (build === first) return created.value
        build = build.parent as Build
        build.values.push(created.value)
      }
    } catch (error) {
      for (let step = build; ; step = step.parent as Build) {
        if (step.cell?.creating?.by !== step) step.close()
        if (step === first) throw error
      }
    }
  }

  /** Builds a transient service for a holder that may outlive the request. */
  #buildToKeep(slot: Slot): unknown {
    const build = new Build(slot, this.#parts.linker.recipe(slot), this.#parts.creator.current)
    build.captive = true
    build.assertNoCycle()
    return this.finish(build)
  }
}

function open(build: Build): Build {
  if (build.slot.async || build.cell?.creating) throw mustWait(build)
  build.open()
  return build
}
