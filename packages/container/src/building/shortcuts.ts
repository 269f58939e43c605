import type { Class, Token } from '@tenonjs/contracts'
import type { AspectRegistry } from '../aspects/aspect-registry.js'
import type { Link } from '../bindings/linker.js'
import type { Cell, Slot } from '../bindings/slot.js'
import type { Recovery } from './recovery.js'
import type { Resolver, ResolverParts } from './resolver.js'

type Supplier = () => unknown
type Constructor = new (...args: unknown[]) => unknown

// Shortcuts call each other, so a deeper graph is left to the resolver and its own stack.
const MAX_DEPTH = 64

/**
 * The fast way to services that are asked for again and again. The resolver builds each one first,
 * which proves its wiring; from then on, until a binding changes, plain closures do it.
 */
export class Shortcuts {
  readonly #resolver: Resolver
  readonly #parts: ResolverParts
  readonly #aspects: AspectRegistry
  readonly #recovery: Recovery

  constructor(
    resolver: Resolver,
    parts: ResolverParts,
    aspects: AspectRegistry,
    recovery: Recovery,
  ) {
    this.#resolver = resolver
    this.#parts = parts
    this.#aspects = aspects
    this.#recovery = recovery
  }

  /** Resolves a token whose slot, if it has one, holds no instance. */
  resolve(token: Token, slot: Slot | undefined): unknown {
    const { registry, creator } = this.#parts
    // Inside another build, cycles and captured scopes have to be watched for.
    if (creator.current) return this.#resolver.resolve(token)
    const { version } = registry
    if (slot?.shortcutVersion === version) return slot.shortcut!()
    const service = this.#resolver.resolve(token)
    if (slot && slot.scope !== 'singleton' && version === registry.version) {
      slot.shortcut = this.#supplier(slot, 0) ?? (() => this.#resolver.resolve(token))
      slot.shortcutVersion = version
    }
    return service
  }

  #supplier(slot: Slot, depth: number): Supplier | undefined {
    const { scopes, linker } = this.#parts
    const slow = (): unknown => this.#resolver.resolve(slot.token)
    if (slot.scope === 'singleton') return () => (slot.cell.ready ? slot.cell.value : slow())
    if (slot.scope === 'scoped') {
      return () => {
        const cell = scopes.current()?.get(slot) as Cell | undefined
        return cell?.ready ? cell.value : slow()
      }
    }
    const { inputs, properties } = linker.recipe(slot)
    if (slot.source.kind === 'factory' || properties.length > 0) return slow
    if (depth === MAX_DEPTH) return undefined
    const suppliers: Supplier[] = []
    for (const link of inputs) {
      const supplier = this.#input(link, depth + 1)
      if (!supplier) return depth === 0 ? undefined : slow
      suppliers.push(supplier)
    }
    if (!slot.target) return suppliers[0]
    const recover = (error: unknown): unknown => this.#recovery.recover(error, slot.token)
    return construct(this.#aspects.woven(slot.target), suppliers, recover)
  }

  #input(link: Link, depth: number): Supplier | undefined {
    if (link.kind === 'constant') return () => link.value
    return link.kind === 'service' && !link.lazy ? this.#supplier(link.slot, depth) : undefined
  }
}

function construct(
  target: Class,
  suppliers: readonly Supplier[],
  recover: (error: unknown) => unknown,
): Supplier {
  const Target = target as Constructor
  const [first, second, third, ...others] = suppliers
  const count = suppliers.length
  return () => {
    const a = first?.()
    const b = second?.()
    const c = third?.()
    const rest = count > 3 ? others.map((supplier) => supplier()) : others
    try {
      // Spreading a list costs more than the rest of the work.
      if (count === 0) return new Target()
      if (count === 1) return new Target(a)
      if (count === 2) return new Target(a, b)
      return count === 3 ? new Target(a, b, c) : new Target(a, b, c, ...rest)
    } catch (error) {
      return recover(error)
    }
  }
}
