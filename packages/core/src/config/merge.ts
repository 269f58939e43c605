import { TenonError, type ConfigOrigin } from '@tenonjs/contracts'
import { describeValue, isPlainObject } from '@tenonjs/support'
import type { ConfigLayer } from './config-layer.js'

const MODE = Symbol.for('tenon.merge')

type Mode = 'append' | 'replace'

function mark<T extends object>(value: T, mode: Mode): T {
  const isList = Array.isArray(value)
  if (!isList && !(mode === 'replace' && isPlainObject(value))) {
    throw new TenonError('TENON_INVALID_CONFIG', `${mode}() was given ${describeValue(value)}`, {
      hint: `Give it a list${mode === 'replace' ? ' or an object' : ''}.`,
    })
  }
  return Object.defineProperty((isList ? [...value] : { ...value }) as T, MODE, { value: mode })
}

/** Adds these items to the list that a key already has. */
export function append<T>(items: readonly T[]): T[] {
  return mark(items as T[], 'append')
}

/** Puts this list or object in place of what a key already has, with no merging. */
export function replace<T extends object>(value: T): T {
  return mark(value, 'replace')
}

export function mergeMode(value: unknown): Mode | undefined {
  return (value as { [MODE]?: Mode } | null | undefined)?.[MODE]
}

type Section = Record<string, unknown>

/** Whether the app's list at this path adds to the components' list, instead of replacing it. */
function isAppendedList(path: readonly string[]): boolean {
  if (path.length !== 3) return isCodeList(path)
  const parent = `${path[0]}.${path[1]}`
  if (parent === 'annotations.scan') return path[2] === 'paths'
  return parent === 'middlewares.global' || parent === 'exceptions.handlers'
}

/** Merges a layer into `target`, and records each change in `origins`. */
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
    if (action === 'replace') node.recordRemovals(layer)
  }
}

function chooseAction(
  existing: unknown,
  value: unknown,
  path: readonly string[],
  layer: ConfigLayer,
): Change['action'] {
  if (existing === undefined) return 'set'
  const mode = mergeMode(value)
  if (mode === 'replace') return 'replace'
  if (isSection(value) && isSection(existing)) return 'merge'
  if (!Array.isArray(value) || !Array.isArray(existing)) return 'replace'
  return mode === 'append' || layer.kind === 'component' || isAppendedList(path)
    ? 'append'
    : 'replace'
}

const MAX_DEPTH = 64

/** Lists whose entries are code: they are never copied, so a `useValue` keeps its identity. */
const CODE_LISTS = new Set([
  'dependencies',
  'listeners',
  'commands',
  'aspects',
  'providers',
  'publish',
])

const isCodeList = (path: readonly string[]): boolean =>
  path.length === 1 && CODE_LISTS.has(path[0]!)

/** Whether a value merges key by key. Classes, instances and schemas are single values. */
export const isSection = (value: unknown): value is Section =>
  isPlainObject(value) && !('~standard' in value)

/** Copies plain data, so that no two applications share any of it. Refuses unsafe keys. */
export function copyValue(value: unknown, path: readonly string[], layer: ConfigLayer): unknown {
  const isList = Array.isArray(value)
  if (!isList && !isSection(value)) return value
  if (isList && isCodeList(path)) return [...value]
  const entries = Object.entries(value).map(([key, item]) => {
    const itemPath = [...path, key]
    checkPath(itemPath, layer)
    return [key, copyValue(item, itemPath, layer)] as const
  })
  return isList ? entries.map(([, item]) => item) : Object.fromEntries(entries)
}

function checkPath(path: readonly string[], layer: ConfigLayer): void {
  const refuse = (summary: string, hint: string): never => {
    throw new TenonError('TENON_INVALID_CONFIG', summary, {
      details: [`Set by ${layer.source}.`],
      hint,
    })
  }
  if (path.at(-1) === '__proto__') {
    refuse(`${path.join('.')} is not allowed`, 'No key can be "__proto__". Give it another name.')
  }
  if (path.length > MAX_DEPTH) {
    refuse(
      `${path.slice(0, 4).join('.')}… is nested more than ${MAX_DEPTH} levels deep`,
      'Check whether an object contains itself.',
    )
  }
}

/** Compares plain data by content, and everything else by identity. */
export function sameValue(a: unknown, b: unknown, depth = 0): boolean {
  if (Object.is(a, b)) return true
  if (a instanceof URL && b instanceof URL) return a.href === b.href
  const comparable = Array.isArray(a) ? Array.isArray(b) : isSection(a) && isSection(b)
  if (!comparable || depth > MAX_DEPTH) return false
  const [left, right] = [a, b] as [Section, Section]
  const keys = Object.keys(left)
  return (
    keys.length === Object.keys(right).length &&
    keys.every((key) => Object.hasOwn(right, key) && sameValue(left[key], right[key], depth + 1))
  )
}

export interface Change {
  readonly layer: ConfigLayer
  readonly action: ConfigOrigin['action']
  readonly value: unknown
}

/** The history of one config key, with a child for each key under it. */
export class OriginTree {
  readonly changes: Change[] = []
  readonly #children = new Map<string, OriginTree>()

  child(key: string): OriginTree {
    const child = this.#children.get(key) ?? new OriginTree()
    this.#children.set(key, child)
    return child
  }

  /** The deepest node along `path`, and the part of the path below it. */
  nearest(path: readonly string[]): { node: OriginTree; rest: readonly string[] } {
    const child = path.length > 0 ? this.#children.get(path[0]!) : undefined
    return child ? child.nearest(path.slice(1)) : { node: this, rest: path }
  }

  /** Records that `layer` removed every key under this one that it did not set again. */
  recordRemovals(layer: ConfigLayer): void {
    for (const child of this.#children.values()) {
      const last = child.changes.at(-1)
      if (last?.layer !== layer && last?.value !== undefined) {
        child.changes.push({ layer, action: 'replace', value: undefined })
      }
      child.recordRemovals(layer)
    }
  }
}
