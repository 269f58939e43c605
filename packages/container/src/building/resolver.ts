import { Config, isToken, tokenName, type ErrorCode, type TenonError } from '@tenonjs/contracts'
import type { Token } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'
import { unbound, type Link, type Linker } from '../bindings/linker.js'
import type { Registry } from '../bindings/registry.js'
import { Cell, type Slot } from '../bindings/slot.js'
import { mistake } from '../plans/need.js'
import { mistakeError, rootStep, type Step } from '../wiring/chain.js'
import { readConfig } from '../wiring/config-value.js'
import { Build, isCaptive, type Asker } from './build.js'
import type { Creator } from './creator.js'
import type { Disposer } from './disposer.js'
import type { Scopes } from './scopes.js'
import { serviceProxy } from './service-proxy.js'

export interface ResolverParts {
  readonly registry: Registry
  readonly linker: Linker
  readonly creator: Creator
  readonly scopes: Scopes
  readonly disposer: Disposer
  /** Gives the container's fastest way to resolve a token. */
  readonly resolverOf: (token: Token) => () => unknown
}

/** Resolves services synchronously, with a stack of its own so that no graph is too deep. */
export class Resolver {
  readonly #parts: ResolverParts
  readonly #proxies = new WeakMap<Slot, object>()

  constructor(parts: ResolverParts) {
    this.#parts = parts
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
    const name = isToken(token) ? tokenName(token) : describeValue(token)
    throw mistakeError(unbound(token), stepTo(name, asker))
  }

  /** The service if it is at hand, or else the `Build` that would make it. */
  begin(slot: Slot, asker: Asker): unknown {
    const { scopes, linker } = this.#parts
    let cell = slot.scope === 'singleton' ? slot.cell : undefined
    if (slot.scope === 'scoped') {
      const scope = scopes.current()
      // Singletons are built outside any scope, so this is one's factory or constructor asking.
      if (!scope && isCaptive(asker)) return this.#proxy(slot)
      if (!scope) throw failure('TENON_NO_SCOPE', stepTo(slot.name, asker), noScope(slot))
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
    if (link.lazy) return this.#lazyProxy(link.token)
    const stale = link.slot.replaced || link.slot.source.kind === 'deferred'
    const slot = stale ? this.slotOf(link.token, asker) : link.slot
    return slot.scope === 'scoped' && isCaptive(asker) ? this.#proxy(slot) : this.begin(slot, asker)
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

  #proxy(slot: Slot): object {
    let proxy = this.#proxies.get(slot)
    if (!proxy) this.#proxies.set(slot, (proxy = this.#newProxy(slot.token)))
    return proxy
  }

  /** A lazy transient service is built once for each place that it is injected in. */
  #lazyProxy(token: Token): object {
    const { registry } = this.#parts
    let held: unknown
    return this.#newProxy(token, (resolve) => () => {
      if (held !== undefined) return held
      const slot = registry.follow(token)
      if (slot?.scope !== 'transient') return resolve()
      const build = this.begin(slot, this.#parts.creator.current) as Build
      // Its holder may outlive this request.
      build.captive = true
      return (held = this.finish(build))
    })
  }

  #newProxy(token: Token, adapt = (resolve: () => unknown) => resolve): object {
    const { registry, scopes, creator, disposer, resolverOf } = this.#parts
    const resolve = adapt(resolverOf(token))
    const proxy = serviceProxy({
      name: tokenName(token),
      // With no build as the asker, a use outside any request fails instead of giving a proxy again.
      resolve: () => {
        const outside = creator.current && registry.follow(token)?.scope === 'scoped'
        return outside && !scopes.current() ? creator.within(undefined, resolve) : resolve()
      },
      knownPrototype() {
        const slot = registry.follow(token)
        if (slot?.target) return slot.target.prototype as object
        if (slot?.scope !== 'scoped' || scopes.current()) return undefined
        return typeof slot.token === 'function'
          ? (slot.token.prototype as object)
          : Object.prototype
      },
    })
    disposer.disown(proxy)
    return proxy
  }
}

function open(build: Build): Build {
  if (build.slot.async || build.cell?.creating) throw mustWait(build)
  build.open()
  return build
}

function stepTo(name: string, asker: Asker): Step {
  return asker ? { name, parent: asker, root: asker.root ?? asker } : rootStep('resolve', name)
}

function failure(code: ErrorCode, at: Step, hint: string): TenonError {
  return mistakeError(mistake(code, undefined, hint), at)
}

function noScope({ name }: Slot): string {
  return (
    `${name} is scoped, and no request is running. Use it while handling a request or a ` +
    'command, not in a constructor, or inside container.runInScope().'
  )
}

function mustWait(build: Build): TenonError {
  const hint =
    `${build.name} has an async factory and is not built yet. Use "await container.getAsync()", ` +
    'or list it under "inject" in the binding of the factory that asks for it.'
  return failure('TENON_ASYNC_DEPENDENCY', build, hint)
}

function notLoaded({ name }: Slot, finished: boolean, asker: Asker): TenonError {
  const at = stepTo(name, asker)
  if (!finished) {
    const hint = `${name} is deferred, and loads asynchronously. Use "await container.getAsync()".`
    return failure('TENON_ASYNC_DEPENDENCY', at, hint)
  }
  const hint = `The provider that promised ${name} did not bind it. Bind it in its register().`
  return failure('TENON_DEFERRED_NOT_BOUND', at, hint)
}
