import type { ConfigLayer } from './config-layer.js'
import { checkPath, copyValue, isSection, isWiring, sameValue } from './config-values.js'
import { mergeMode } from './merge-markers.js'
import type { OriginTree } from './origin-tree.js'

type Section = Record<string, unknown>

/** The lists that even an app adds to rather than replaces. */
function isRegistry(path: readonly string[]): boolean {
  if (path.length !== 3) return isWiring(path)
  const parent = `${path[0]}.${path[1]}`
  if (parent === 'annotations.scan') return path[2] === 'paths'
  return parent === 'middlewares.global' || parent === 'exceptions.handlers'
}

/** Merges a layer into `target`, and notes each change in `origins`. */
export function mergeLayer(target: Section, origins: OriginTree, layer: ConfigLayer): void {
  mergeSection(target, layer.values, origins, [], layer)
}

function mergeSection(
  target: Section,
  incoming: Readonly<Section>,
  origins: OriginTree,
  parent: readonly string[],
  layer: ConfigLayer,
): void {
  for (const [key, value] of Object.entries(incoming)) {
    if (value === undefined) continue
    const path = [...parent, key]
    checkPath(path, layer)
    const existing = Object.hasOwn(target, key) ? target[key] : undefined
    const node = origins.child(key)
    const action = chooseAction(existing, value, path, layer)
    node.changes.push({ layer, action, value: copyValue(value, path, layer) })

    if (isSection(value)) {
      const section = action === 'merge' ? (existing as Section) : {}
      target[key] = section
      mergeSection(section, value, node, path, layer)
    } else if (action === 'append') {
      const list = existing as unknown[]
      const items = copyValue(value, path, layer) as unknown[]
      target[key] = [...list, ...items.filter((item) => !list.some((old) => sameValue(old, item)))]
    } else {
      target[key] = copyValue(value, path, layer)
    }
    if (action === 'replace') node.noteRemovals(layer)
  }
}

function chooseAction(
  existing: unknown,
  value: unknown,
  path: readonly string[],
  layer: ConfigLayer,
): 'set' | 'merge' | 'append' | 'replace' {
  if (existing === undefined) return 'set'
  const mode = mergeMode(value)
  if (mode === 'replace') return 'replace'
  if (isSection(value) && isSection(existing)) return 'merge'
  if (!Array.isArray(value) || !Array.isArray(existing)) return 'replace'
  return mode === 'append' || layer.kind === 'component' || isRegistry(path) ? 'append' : 'replace'
}
