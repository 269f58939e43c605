import { TenonError } from '@tenonjs/contracts'
import { isPlainObject } from '@tenonjs/support'
import type { ConfigLayer } from './config-layer.js'

const MAX_DEPTH = 64

/** Lists whose entries are code: they are never copied, so a `useValue` keeps its identity. */
const WIRING = new Set(['dependencies', 'listeners', 'commands', 'aspects', 'providers', 'publish'])

export const isWiring = (path: readonly string[]): boolean =>
  path.length === 1 && WIRING.has(path[0]!)

/** Whether a value merges key by key. Classes, instances and schemas are single values. */
export const isSection = (value: unknown): value is Record<string, unknown> =>
  isPlainObject(value) && !('~standard' in value)

/** Copies plain data, so that no two applications share any of it. Refuses unsafe keys. */
export function copyValue(value: unknown, path: readonly string[], layer: ConfigLayer): unknown {
  const isList = Array.isArray(value)
  if (!isList && !isSection(value)) return value
  if (isList && isWiring(path)) return [...value]
  const entries = Object.entries(value).map(([key, item]) => {
    const itemPath = [...path, key]
    checkPath(itemPath, layer)
    return [key, copyValue(item, itemPath, layer)] as const
  })
  return isList ? entries.map(([, item]) => item) : Object.fromEntries(entries)
}

export function checkPath(path: readonly string[], layer: ConfigLayer): void {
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
  const [left, right] = [a, b] as [Record<string, unknown>, Record<string, unknown>]
  const keys = Object.keys(left)
  return (
    keys.length === Object.keys(right).length &&
    keys.every((key) => Object.hasOwn(right, key) && sameValue(left[key], right[key], depth + 1))
  )
}
