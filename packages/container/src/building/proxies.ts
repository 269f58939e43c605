import { tokenName, type Token } from '@tenonjs/contracts'
import type { Registry } from '../bindings/registry.js'
import type { Slot } from '../bindings/slot.js'
import { isCaptive } from './build.js'
import type { Creator } from './creator.js'
import type { Disposer } from './disposer.js'
import type { Scopes } from './scopes.js'
import { serviceProxy } from './service-proxy.js'

export interface ProxyParts {
  readonly registry: Registry
  readonly creator: Creator
  readonly scopes: Scopes
  readonly disposer: Disposer
  /** Gives the container's fastest way to resolve a token. */
  readonly resolverOf: (token: Token) => () => unknown
}

/** Makes the stand-ins for scoped and lazy services. */
export class Proxies {
  readonly #parts: ProxyParts
  readonly #buildToKeep: (slot: Slot) => unknown
  readonly #scoped = new WeakMap<Slot, object>()

  constructor(parts: ProxyParts, buildToKeep: (slot: Slot) => unknown) {
    this.#parts = parts
    this.#buildToKeep = buildToKeep
  }

  scoped(slot: Slot): object {
    let proxy = this.#scoped.get(slot)
    if (!proxy) this.#scoped.set(slot, (proxy = this.#proxy(slot.token, this.#real(slot.token))))
    return proxy
  }

  /** A lazy transient service is built once for each place that it is injected in. */
  lazy(token: Token): object {
    const resolve = this.#real(token)
    let kept: unknown
    return this.#proxy(token, () => {
      if (kept !== undefined) return kept
      const slot = this.#parts.registry.follow(token)
      return slot?.scope === 'transient' ? (kept = this.#buildToKeep(slot)) : resolve()
    })
  }

  /** Resolves to the service itself, even for a singleton under way, which would get a proxy. */
  #real(token: Token): () => unknown {
    const { registry, creator, resolverOf } = this.#parts
    const resolve = resolverOf(token)
    return () =>
      isCaptive(creator.current) && registry.follow(token)?.scope === 'scoped'
        ? creator.within(undefined, resolve)
        : resolve()
  }

  #proxy(token: Token, resolve: () => unknown): object {
    const { registry, scopes, disposer } = this.#parts
    const knownPrototype = (): object | undefined => {
      const slot = registry.follow(token)
      if (slot?.target) return slot.target.prototype as object
      if (slot?.scope !== 'scoped' || scopes.current()) return undefined
      return typeof slot.token === 'function' ? (slot.token.prototype as object) : Object.prototype
    }
    const proxy = serviceProxy({ name: tokenName(token), resolve, knownPrototype })
    disposer.disown(proxy)
    return proxy
  }
}
