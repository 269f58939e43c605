import type FindMyWay from 'find-my-way'
import { findMyWay } from '#libraries'
import type { PathForm } from './patterns/path-form.js'
import type { Part } from './patterns/parse-pattern.js'
import type { Found } from './route.js'

/*
 * find-my-way cannot express the whole grammar, and it prefers the most specific route where Tenon
 * prefers the first registered. So it indexes only each route's shape, and the route decides:
 *
 *   pattern   /files/{id:\d+}/v{version}/{path:.+}
 *   shape     /files/:_/:_/*
 *   layout    fixed, variable, variable, rest
 *
 * A look-up finds the most specific shape for the path. Any other shape that fits the path has a
 * less specific layout, and at most one shape of each layout fits. Those layouts are searched too,
 * unless they are known to hold no earlier route that overlaps the one found.
 */

type Tree = FindMyWay.Instance<FindMyWay.HTTPVersion.V1>
type TreeResult = FindMyWay.FindResult<FindMyWay.HTTPVersion.V1>

/** The kinds of segment, in find-my-way's order of preference. */
const FIXED = '0'
const VARIABLE = '1'
const REST = '2'

interface Entry<R> {
  /** Its place in the order of registration. */
  readonly order: number
  readonly route: R
  readonly form: PathForm
  /** Whether the parameters that find-my-way gives for the shape are this route's. */
  readonly sharesParams: boolean
  /** Whether an earlier route with a less specific shape may match the same paths. */
  readonly overlapped: boolean
}

interface Shape<R> {
  /** The shape with its first route's placeholder names, where find-my-way can take them. */
  readonly named: string | undefined
  readonly entries: Entry<R>[]
  /** The first route, if the shape alone decides for it: no constraint, and nothing overlaps it. */
  certain: R | undefined
  readonly layout: Layout
}

interface Layout {
  /** One character for each segment. A greater string is a less specific layout. */
  readonly kinds: string
  /** The `order` of its first route. */
  readonly firstOrder: number
  /** The shapes of this layout alone, once it is another's fallback. Most layouts never are. */
  tree?: Tree
  /** The less specific layouts that can fit the same paths. */
  readonly fallbacks: Layout[]
}

interface Match<R> {
  readonly entry: Entry<R>
  readonly params: Record<string, string>
}

const NO_PARAMS = Object.freeze({})
const NO_QUERY = Object.freeze({})

/** The routes of one HTTP method. A static route wins, and else the first registered. */
export class RouteIndex<R> {
  readonly #static = new Map<string, Found<R>>()
  readonly #tree = createTree()
  readonly #shapes = new Map<string, Shape<R>>()
  readonly #layouts = new Map<string, Layout>()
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
    const { path, kinds, named } = shapeOf(form)
    let shape = this.#shapes.get(path)
    if (!shape) {
      const layout = this.#layouts.get(kinds) ?? this.#addLayout(kinds)
      shape = { named, entries: [], certain: undefined, layout }
      this.#shapes.set(path, shape)
      for (const tree of [this.#tree, layout.tree]) tree?.on('GET', named ?? path, noop, shape)
    }
    const overlapped = shape.layout.fallbacks.some((layout) => mayOverlap(layout, path, kinds))
    const sharesParams = named !== undefined && named === shape.named
    const entry = { order: this.#count++, route, form, sharesParams, overlapped }
    const isPlain = sharesParams && form.placeholders.every(({ constraint }) => !constraint)
    if (shape.entries.push(entry) === 1 && isPlain && !overlapped) shape.certain = route
  }

  /** @param decoded Whether `path` had escapes, and so may hold any character. */
  find(path: string, decoded: boolean): Found<R> | undefined {
    const exact = this.#static.get(path)
    if (exact !== undefined) return exact
    const result = lookUp(this.#tree, path, decoded)
    const route = (result?.store as Shape<R> | undefined)?.certain
    if (route !== undefined && !decoded && !this.#needsSlash) {
      const params = filledParams(result!)
      if (params) return { status: 'found', route, params }
    }
    let best = this.#earliest(result, path, decoded, undefined)
    if (this.#needsSlash && path !== '/')
      best = this.#earliest(lookUp(this.#tree, `${path}/`, decoded), `${path}/`, decoded, best)
    return best && { status: 'found', route: best.entry.route, params: best.params }
  }

  /** The first registered route that matches, or `best` if that came earlier. */
  #earliest(
    result: TreeResult | null,
    path: string,
    decoded: boolean,
    best: Match<R> | undefined,
  ): Match<R> | undefined {
    if (result === null) return best
    const match = firstMatch(result, path, decoded, best)
    if (match !== best && !match!.entry.overlapped) return match
    best = match
    for (const { firstOrder, tree } of (result.store as Shape<R>).layout.fallbacks) {
      if (best && best.entry.order < firstOrder) break
      const other = lookUp(tree!, path, decoded)
      if (other !== null) best = firstMatch(other, path, decoded, best)
    }
    return best
  }

  #addLayout(kinds: string): Layout {
    const layout: Layout = { kinds, firstOrder: this.#count, fallbacks: [] }
    // In the order of registration, so every list of fallbacks is sorted by `firstOrder`.
    for (const other of this.#layouts.values()) {
      if (!covers(kinds, other.kinds) && !covers(other.kinds, kinds)) continue
      const [specific, fallback] = other.kinds > kinds ? [layout, other] : [other, layout]
      specific.fallbacks.push(fallback)
      fallback.tree ??= this.#treeOf(fallback)
    }
    this.#layouts.set(kinds, layout)
    return layout
  }

  #treeOf(layout: Layout): Tree {
    const tree = createTree()
    for (const [path, shape] of this.#shapes)
      if (shape.layout === layout) tree.on('GET', shape.named ?? path, noop, shape)
    return tree
  }
}

function createTree(): Tree {
  return findMyWay()({ maxParamLength: Infinity, querystringParser: () => NO_QUERY })
}

function noop(): void {}

function lookUp(tree: Tree, path: string, decoded: boolean): TreeResult | null {
  // Keeps find-my-way from decoding the path again. No fixed segment of a shape holds a `*`.
  return tree.find('GET', decoded ? path.replaceAll(/[%?#]/g, '*') : path)
}

/** Whether a layout fits paths with as many segments as `other` has. */
function covers(kinds: string, other: string): boolean {
  return kinds.endsWith(REST) ? kinds.length <= other.length : kinds.length === other.length
}

/** Whether `layout` may hold a shape that fits some of the same paths as the given shape. */
function mayOverlap(layout: Layout, path: string, kinds: string): boolean {
  // Where only the layout has a fixed segment, any of its texts could be the variable's value.
  const dependsOnValues = layout.kinds
    .split('')
    .some((kind, index) => kind === FIXED && kinds[index] !== FIXED)
  return dependsOnValues || kinds.endsWith(REST) || layout.tree!.find('GET', path) !== null
}

function firstMatch<R>(
  result: TreeResult,
  path: string,
  decoded: boolean,
  best: Match<R> | undefined,
): Match<R> | undefined {
  for (const entry of (result.store as Shape<R>).entries) {
    if (best && best.entry.order <= entry.order) break
    const { form, sharesParams } = entry
    const params = sharesParams && !decoded ? checkedParams(form, result) : form.match(path)
    if (params) return { entry, params }
  }
  return best
}

/** find-my-way's parameters as a plain object, unless one is empty. */
function filledParams({ params: found }: TreeResult): Record<string, string> | undefined {
  const params: Record<string, string> = {}
  for (const name in found) {
    const value = found[name]
    if (!value) return undefined
    params[name] = value
  }
  return params
}

/** Takes the values that find-my-way cut out, which is twice as fast as running the form's regex. */
function checkedParams(form: PathForm, result: TreeResult): Record<string, string> | undefined {
  const params = { ...result.params } as Record<string, string>
  for (const { name, constraint } of form.placeholders) {
    if (constraint ? !constraint.regex.test(params[name]!) : params[name] === '') return undefined
  }
  return params
}

/**
 * @returns `path` in find-my-way's syntax with unnamed variables, and the layout's `kinds`. If every
 * variable segment is one placeholder that can be checked alone, `named` is `path` with their names.
 */
function shapeOf(form: PathForm): { path: string; kinds: string; named: string | undefined } {
  let path = ''
  let kinds = ''
  let named: string | undefined = ''
  for (const segment of segmentsOf(form.parts)) {
    const [first = ''] = segment
    if (segment.some((part) => typeof part !== 'string' && part.constraint?.spansSegments)) {
      return { path: `${path}/*`, kinds: kinds + REST, named: undefined }
    }
    const text = segment.length > 1 ? undefined : segmentSyntax(first)
    const isFixed = text !== undefined && typeof first === 'string'
    path += isFixed ? `/${text}` : '/:_'
    kinds += isFixed ? FIXED : VARIABLE
    named = named === undefined || text === undefined ? undefined : `${named}/${text}`
  }
  return { path, kinds, named }
}

/** A part that is a whole segment, as find-my-way writes it; `undefined` if it cannot. */
function segmentSyntax(part: Part): string | undefined {
  if (typeof part === 'string') return /[:*%]/.test(part) ? undefined : part
  return part.name.includes('-') || part.constraint?.looksAround ? undefined : `:${part.name}`
}

/** The parts between each two slashes. */
function segmentsOf(parts: readonly Part[]): Part[][] {
  const segments: Part[][] = [[]]
  for (const part of parts) {
    const [first, ...others] = typeof part === 'string' ? part.split('/') : [part]
    if (first) segments.at(-1)!.push(first)
    for (const text of others) segments.push(text ? [text] : [])
  }
  return segments.slice(1)
}

function mayEndInSlash({ parts }: PathForm): boolean {
  const last = parts.at(-1)
  if (typeof last !== 'object' || !last.constraint) return false
  const { spansSegments, looksAround, regex } = last.constraint
  return spansSegments || looksAround || regex.test('')
}
