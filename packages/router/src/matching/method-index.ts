import FindMyWay from 'find-my-way'
import type { PathForm } from '../patterns/path-form.js'
import type { Found } from '../route.js'
import { isSegmentwise, mayAlsoFit, ONE, outlineOf, type Outline } from './outline.js'

interface Entry<R> {
  readonly route: R
  readonly form: PathForm
  readonly outline: Outline
}

/** What the tree holds for an outline. */
interface Leaf<R> {
  /** The first entry with this outline. The tree's parameters have its names. */
  readonly first: Entry<R>
  /** How many entries there were when the two fields below were worked out. */
  entryCount: number
  /** Every entry that a path which leads here might match, in registration order. */
  candidates: readonly Entry<R>[]
  /** Whether `first` goes first, and the tree's parameters can be checked as they are. */
  direct: boolean
}

const NO_PARAMS = Object.freeze({})
const NO_QUERY = (): object => NO_PARAMS
const NO_CONSTRAINTS = undefined

/**
 * The routes of one HTTP method. Static paths are in a map. For the rest, find-my-way leads to a
 * few candidates, and their own regexes decide.
 */
export class MethodIndex<R> {
  readonly #static = new Map<string, Found<R>>()
  readonly #entries: Entry<R>[] = []
  readonly #outlines = new Set<string>()
  readonly #tree = FindMyWay({ maxParamLength: Infinity, querystringParser: NO_QUERY })

  add(form: PathForm, route: R): void {
    if (form.placeholders.length === 0) {
      const found: Found<R> = Object.freeze({ status: 'found', route, params: NO_PARAMS })
      this.#static.set(form.parts[0] as string, found)
      return
    }
    const entry = { route, form, outline: outlineOf(form.parts) }
    this.#entries.push(entry)
    const key = entry.outline.join('/')
    if (this.#outlines.has(key)) return
    this.#outlines.add(key)
    const leaf: Leaf<R> = { first: entry, entryCount: 0, candidates: [], direct: false }
    const path = entry.outline.map((text, index) => (text === ONE ? `:p${index}` : text))
    this.#tree.on('GET', `/${path.join('/')}`, NO_QUERY, leaf)
  }

  /** @param decoded Whether `path` had escapes. If so, it may hold any character now. */
  find(path: string, decoded: boolean): Found<R> | undefined {
    const exact = this.#static.get(path)
    if (exact !== undefined) return exact
    // The tree would decode a % again, and cut the path at a ? or a #.
    const hit = this.#tree.find(
      'GET',
      decoded ? path.replaceAll(/[%?#]/g, '_') : path,
      NO_CONSTRAINTS,
    )
    if (hit === null) return undefined
    const leaf = hit.store as Leaf<R>
    if (leaf.entryCount !== this.#entries.length) this.#gatherCandidates(leaf)
    for (const { form, route } of leaf.candidates) {
      const params = form.match(path)
      if (params !== undefined) return { status: 'found', route, params }
    }
    return undefined
  }

  #gatherCandidates(leaf: Leaf<R>): void {
    const { outline, form } = leaf.first
    leaf.entryCount = this.#entries.length
    leaf.candidates = this.#entries.filter((entry) => mayAlsoFit(outline, entry.outline))
    leaf.direct = leaf.candidates[0] === leaf.first && isSegmentwise(form.parts)
  }
}
