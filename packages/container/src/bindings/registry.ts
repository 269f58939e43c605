import type { Token } from '@tenonjs/contracts'
import { isAutowirable } from '../plans/class-kind.js'
import { declaredScope } from '../plans/class-plan.js'
import { Slot } from './slot.js'

/** The bindings of one container. */
export class Registry {
  readonly slots = new Map<Token, Slot>()
  /** Changes whenever something prepared from the bindings may be out of date. */
  version = 0
  /** How many tokens are promised but not bound yet. */
  deferred = 0

  set(slot: Slot): void {
    this.delete(slot.token)
    this.slots.set(slot.token, slot)
    if (slot.source.kind === 'deferred') this.deferred++
  }

  delete(token: Token): void {
    this.version++
    const slot = this.slots.get(token)
    if (!slot) return
    slot.replaced = true
    this.slots.delete(token)
    if (slot.source.kind === 'deferred') this.deferred--
  }

  /** The token's slot. An unbound concrete class gets one. */
  find(token: Token): Slot | undefined {
    const known = this.slots.get(token)
    if (known || !isAutowirable(token)) return known
    const scope = declaredScope(token) ?? 'singleton'
    const slot = new Slot(token, { kind: 'autowired', target: token }, scope)
    this.slots.set(token, slot)
    return slot
  }

  /** Like `find`, through any aliases. A loop or a dead end gives the last alias. */
  follow(token: Token): Slot | undefined {
    let slot = this.find(token)
    for (let hops = this.slots.size; hops > 0 && slot?.source.kind === 'alias'; hops--) {
      slot = this.find(slot.source.target) ?? slot
    }
    return slot
  }
}
