import { escapeText, FLAGS } from './constraint.js'
import { restoreSlashes } from './path-encoding.js'
import type { Part, Placeholder } from './parse-pattern.js'

/** A pattern with its optional parts expanded: `/a[/{b}]` has the forms `/a` and `/a/{b}`. */
export class PathForm {
  readonly parts: readonly Part[]
  readonly placeholders: readonly Placeholder[]
  /** Equal for forms that differ in nothing but their placeholders' names. */
  readonly source: string
  #regex: RegExp | undefined

  constructor(parts: readonly Part[]) {
    this.parts = parts
    this.placeholders = parts.filter((part) => typeof part !== 'string')
    this.source = parts.map((_, index) => sourceOf(parts, index)).join('')
  }

  /** The parameters in a decoded path, or `undefined` if it does not have this form. */
  match(path: string): Record<string, string> | undefined {
    const found = (this.#regex ??= new RegExp(`^${this.source}$`, FLAGS)).exec(path)
    if (!found) return undefined
    const params: Record<string, string> = {}
    let group = 1
    for (const { name } of this.placeholders) params[name] = restoreSlashes(found[group++]!)
    return params
  }
}

const isPlain = (part: Part | undefined): boolean => typeof part === 'object' && !part.constraint

function sourceOf(parts: readonly Part[], index: number): string {
  const part = parts[index]!
  if (typeof part === 'string') return escapeText(part)
  if (part.constraint) return `(${part.constraint.source})`
  const before = parts[index - 1]
  if (isPlain(before)) return '([^/])'
  if (typeof before !== 'string' || before.includes('/') || !isPlain(parts[index - 2])) {
    return '([^/]+)'
  }
  // In `{a}-{b}`, `a` is greedy, so `b` can contain the separator only at its very end. Putting that
  // in the regex changes no result, and avoids polynomial backtracking on a path full of separators.
  return `((?:(?!${escapeText(before)})[^/])*[^/]{1,${before.length}})`
}
