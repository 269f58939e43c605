import type { WiringRoot } from '@tenonjs/contracts'
import type { Parts } from './assemble.js'

/** Builds the singletons under `roots`, or all that have an async factory, one after another. */
export async function prepare(
  parts: Parts,
  roots: readonly WiringRoot[] | undefined,
): Promise<void> {
  const { registry, wiring, asyncResolver } = parts
  const loaded = new Set<unknown>()
  for (;;) {
    const slots = roots
      ? wiring.singletonsUnder(roots)
      : [...registry.slots.values()].filter((slot) => slot.async && slot.scope === 'singleton')
    const loaders = slots.flatMap(({ source }) =>
      source.kind === 'deferred' && !loaded.has(source) ? source : [],
    )
    if (loaders.length === 0) {
      for (const { token } of slots) await asyncResolver.resolve(token)
      return
    }
    // What they bind has dependencies of its own, so the graph is walked again.
    for (const loader of loaders) {
      loaded.add(loader)
      await loader.load()
    }
  }
}
