import { tokenName, type BindingInfo } from '@tenonjs/contracts'
import type { Linker } from './linker.js'
import type { Registry } from './registry.js'
import type { Slot } from './slot.js'

/** What is bound, and the autowired classes that were built or checked. */
export function knownSlots(registry: Registry): Slot[] {
  return [...registry.slots.values()].filter(
    (slot) => slot.source.kind !== 'autowired' || slot.everBuilt || slot.checked,
  )
}

export function describeSlot(slot: Slot, linker: Linker): Omit<BindingInfo, 'scope' | 'resolved'> {
  const { token, source } = slot
  const { inputs, asks } = linker.needs(slot)
  const tokens = [...inputs, ...asks].flatMap((need) => (need.kind === 'service' ? need.token : []))
  const factory = source.kind === 'factory' ? source.factory.name : ''
  // An inline function is named after the key that it was written under.
  const factoryName = factory === '' || factory === 'useFactory' ? undefined : factory
  return {
    token,
    name: tokenName(token),
    kind: source.kind,
    async: slot.async,
    implementation: 'target' in source ? tokenName(source.target) : factoryName,
    dependencies: [...new Set(tokens)],
  }
}
