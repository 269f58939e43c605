import type { ConfigOrigin } from '@tenonjs/contracts'
import type { ConfigLayer } from './config-layer.js'

export interface Change {
  readonly layer: ConfigLayer
  readonly action: ConfigOrigin['action']
  readonly value: unknown
}

/** Who changed one key, and the same for each key under it. */
export class OriginTree {
  readonly changes: Change[] = []
  readonly #children = new Map<string, OriginTree>()

  child(key: string): OriginTree {
    const child = this.#children.get(key) ?? new OriginTree()
    this.#children.set(key, child)
    return child
  }

  /** The node for the longest start of `path` that has one, and the rest of the path. */
  nearest(path: readonly string[]): { node: OriginTree; rest: readonly string[] } {
    const child = path.length > 0 ? this.#children.get(path[0]!) : undefined
    return child ? child.nearest(path.slice(1)) : { node: this, rest: path }
  }

  /** Notes that `layer` removed every key under this one that it did not set again. */
  noteRemovals(layer: ConfigLayer): void {
    for (const child of this.#children.values()) {
      const last = child.changes.at(-1)
      if (last?.layer !== layer && last?.value !== undefined) {
        child.changes.push({ layer, action: 'replace', value: undefined })
      }
      child.noteRemovals(layer)
    }
  }
}
