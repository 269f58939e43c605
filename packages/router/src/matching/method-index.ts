import type { Placeholder } from '../patterns/parse-pattern.js'
import type { PathForm } from '../patterns/path-form.js'
import type { Found } from '../route.js'
import { fixedText, spansSegments, standsAlone, toSegments } from './segments.js'
import { TreeNode, type Entry } from './tree-node.js'
import { TreeSearch } from './tree-search.js'

const NO_PARAMS = Object.freeze({})

/** The routes of one HTTP method: static paths in a map, and the others in a tree of segments. */
export class MethodIndex<R> {
  readonly #static = new Map<string, Found<R>>()
  readonly #root = new TreeNode<R>()
  /** One list for all routes with equal placeholders keeps a large table in the CPU's cache. */
  readonly #placeholderLists = new Map<string, readonly Placeholder[]>()
  readonly #ignoreTrailingSlash: boolean
  /** Whether a form needs the slash that was trimmed from a path, as `/files/{path:.*}` does. */
  #needsSlash = false
  #count = 0

  constructor(ignoreTrailingSlash: boolean) {
    this.#ignoreTrailingSlash = ignoreTrailingSlash
  }

  add(form: PathForm, route: R): void {
    if (form.placeholders.length === 0) {
      const found: Found<R> = Object.freeze({ status: 'found', route, params: NO_PARAMS })
      this.#static.set(form.parts[0] as string, found)
      return
    }
    this.#needsSlash ||= this.#ignoreTrailingSlash && mayEndInSlash(form)
    const segments = toSegments(form.parts)
    const wholeSegments = segments.every(standsAlone) ? this.#share(form.placeholders) : undefined
    const entry = { order: this.#count++, route, form, wholeSegments }
    let node = this.#root
    for (const segment of segments) {
      if (spansSegments(segment)) {
        node.open = withEntry(node.open, entry)
        return
      }
      node = node.child(fixedText(segment))
    }
    node.ending = withEntry(node.ending, entry)
  }

  /** @param decoded Whether `path` had escapes, and so may hold encoded slashes. */
  find(path: string, decoded: boolean): Found<R> | undefined {
    const exact = this.#static.get(path)
    if (exact !== undefined) return exact
    const search = new TreeSearch<R>(path, decoded)
    search.visit(this.#root, 1, 0)
    if (!this.#needsSlash || path === '/') return search.found
    const slashed = new TreeSearch<R>(`${path}/`, decoded)
    slashed.visit(this.#root, 1, 0)
    return slashed.order < search.order ? slashed.found : search.found
  }

  #share(placeholders: readonly Placeholder[]): readonly Placeholder[] {
    const key = JSON.stringify(placeholders)
    if (!this.#placeholderLists.has(key)) this.#placeholderLists.set(key, placeholders)
    return this.#placeholderLists.get(key)!
  }
}

function mayEndInSlash({ parts }: PathForm): boolean {
  const last = parts.at(-1)
  if (typeof last !== 'object' || !last.constraint) return false
  const { spansSegments, looksAround, regex } = last.constraint
  return spansSegments || looksAround || regex.test('')
}

function withEntry<R>(entries: Entry<R>[] | undefined, entry: Entry<R>): Entry<R>[] {
  entries?.push(entry)
  return entries ?? [entry]
}
