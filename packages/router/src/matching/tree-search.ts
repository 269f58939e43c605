import { restoreSlashes } from '../patterns/decoded-path.js'
import type { Placeholder } from '../patterns/parse-pattern.js'
import type { Found } from '../route.js'
import type { Entry, TreeNode } from './tree-node.js'

/** One look-up. The first registered match wins, so it takes every branch that fits. */
export class TreeSearch<R> {
  found: Found<R> | undefined
  /** That of the match so far. It starts as the largest number that V8 keeps unboxed. */
  order = 2 ** 30 - 1
  readonly #path: string
  readonly #decoded: boolean
  /** The variable segments on the way to the current node. Its first size saves growing it. */
  readonly #values = ['', '', '', '']

  constructor(path: string, decoded: boolean) {
    this.#path = path
    this.#decoded = decoded
  }

  /** The next segment begins at `start`, and `depth` variable ones lie behind. */
  visit(node: TreeNode<R>, start: number, depth: number): void {
    const path = this.#path
    while (start <= path.length) {
      if (node.open !== undefined) this.#try(node.open)
      const slash = path.indexOf('/', start)
      const end = slash === -1 ? path.length : slash
      const segment = path.slice(start, end)
      const child = node.find(segment)
      start = end + 1
      if (node.variable === undefined) {
        if (child === undefined) return
        node = child
        continue
      }
      if (child !== undefined) this.visit(child, start, depth)
      this.#values[depth++] = segment
      node = node.variable
    }
    if (node.ending !== undefined) this.#try(node.ending)
  }

  #try(entries: readonly Entry<R>[]): void {
    for (let index = 0; index < entries.length; index++) {
      const { order, route, form, wholeSegments } = entries[index]!
      if (order > this.order) return
      const params = wholeSegments ? this.#paramsFor(wholeSegments) : form.match(this.#path)
      if (params === undefined) continue
      this.order = order
      this.found = { status: 'found', route, params }
      return
    }
  }

  #paramsFor(placeholders: readonly Placeholder[]): Record<string, string> | undefined {
    const params: Record<string, string> = {}
    for (let index = 0; index < placeholders.length; index++) {
      const { name, constraint } = placeholders[index]!
      const value = this.#values[index]!
      if (constraint === undefined ? value === '' : !constraint.regex.test(value)) return undefined
      params[name] = this.#decoded ? restoreSlashes(value) : value
    }
    return params
  }
}
