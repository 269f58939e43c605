import FindMyWay from 'find-my-way'
import type { PathForm } from './patterns/path-form.js'
import type { Part } from './patterns/parse-pattern.js'
import type { Found } from './route.js'

/*
 * find-my-way cannot express the whole grammar, and it prefers the most specific route where Tenon
 * prefers the first registered. So it indexes only each route's shape, and the route decides:
 *
 *   pattern   /files/{id:\d+}/v{version}/{path:.+}
 *   shape     /files/:p0/:p1/*
 *   layout    fixed, variable, variable, rest
 *
 * A look-up finds the most specific shape for the path. Any other shape that fits the path has a
 * less specific layout, and at most one shape of each layout fits. Those layouts are searched too,
 * unless all of their routes were registered after the best match so far.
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
  /** For each placeholder, its name in the shape. Absent if only the form's regex can find them. */
  readonly keys: readonly string[] | undefined
}

interface Shape<R> {
  readonly entries: Entry<R>[]
  readonly layout: Layout
}

interface Layout {
  /** One character for each segment. A greater string is a less specific layout. */
  readonly kinds: string
  /** The `order` of its first route. */
  readonly firstOrder: number
  /** The shapes of this layout alone. */
  readonly tree: Tree
  /** The less specific layouts that can fit the same paths. */
  readonly fallbacks: Layout[]
}

interface Match<R> {
  readonly entry: Entry<R>
  readonly params: Record<string, string>
}

const NO_PARAMS = Object.freeze({})
/** Text that find-my-way would read as syntax, or would decode. */
const RESERVED = /[:*%]/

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
    const { path, kinds, keys } = shapeOf(form)
    let shape = this.#shapes.get(path)
    if (!shape) {
      shape = { entries: [], layout: this.#layouts.get(kinds) ?? this.#addLayout(kinds) }
      this.#shapes.set(path, shape)
      for (const tree of [this.#tree, shape.layout.tree]) tree.on('GET', path, noop, shape)
    }
    shape.entries.push({ order: this.#count++, route, form, keys })
  }

  /** @param decoded Whether `path` had escapes, and so may hold any character. */
  find(path: string, decoded: boolean): Found<R> | undefined {
    const exact = this.#static.get(path)
    if (exact !== undefined) return exact
    let best = this.#search(path, decoded, undefined)
    if (this.#needsSlash && path !== '/') best = this.#search(`${path}/`, decoded, best)
    return best && { status: 'found', route: best.entry.route, params: best.params }
  }

  /** The first registered route that matches, or `best` if that came earlier. */
  #search(path: string, decoded: boolean, best: Match<R> | undefined): Match<R> | undefined {
    // Keeps find-my-way from decoding the path again. No fixed segment of a shape holds a `*`.
    const masked = decoded ? path.replaceAll(/[%?#]/g, '*') : path
    const result = this.#tree.find('GET', masked)
    if (result === null) return best
    best = firstMatch(result, path, decoded, best)
    for (const { firstOrder, tree } of (result.store as Shape<R>).layout.fallbacks) {
      if (best && best.entry.order < firstOrder) break
      const other = tree.find('GET', masked)
      if (other !== null) best = firstMatch(other, path, decoded, best)
    }
    return best
  }

  #addLayout(kinds: string): Layout {
    const layout: Layout = { kinds, firstOrder: this.#count, tree: createTree(), fallbacks: [] }
    // In the order of registration, so every list of fallbacks is sorted by `firstOrder`.
    for (const other of this.#layouts.values()) {
      if (!covers(kinds, other.kinds) && !covers(other.kinds, kinds)) continue
      if (other.kinds > kinds) layout.fallbacks.push(other)
      else other.fallbacks.push(layout)
    }
    this.#layouts.set(kinds, layout)
    return layout
  }
}

const NO_QUERY = {}

function createTree(): Tree {
  return FindMyWay({ maxParamLength: Infinity, querystringParser: () => NO_QUERY })
}

function noop(): void {}

/** Whether a layout fits paths with as many segments as `other` has. */
function covers(kinds: string, other: string): boolean {
  return kinds.endsWith(REST) ? kinds.length <= other.length : kinds.length === other.length
}

function firstMatch<R>(
  result: TreeResult,
  path: string,
  decoded: boolean,
  best: Match<R> | undefined,
): Match<R> | undefined {
  for (const entry of (result.store as Shape<R>).entries) {
    if (best && best.entry.order <= entry.order) break
    const { form, keys } = entry
    const params = keys && !decoded ? checkedParams(form, keys, result.params) : form.match(path)
    if (params) return { entry, params }
  }
  return best
}

/** Takes the values that find-my-way cut out, which is faster than running the form's regex. */
function checkedParams(
  { placeholders }: PathForm,
  keys: readonly string[],
  values: TreeResult['params'],
): Record<string, string> | undefined {
  const params: Record<string, string> = {}
  for (let index = 0; index < placeholders.length; index++) {
    const { name, constraint } = placeholders[index]!
    const value = values[keys[index]!]!
    if (constraint ? !constraint.regex.test(value) : value === '') return undefined
    params[name] = value
  }
  return params
}

function shapeOf(form: PathForm): { path: string; kinds: string; keys: string[] | undefined } {
  let path = ''
  let kinds = ''
  let wholeSegments = true
  const keys: string[] = []
  for (const segment of segmentsOf(form.parts)) {
    const [first = ''] = segment
    if (segment.some((part) => typeof part !== 'string' && part.constraint?.spansSegments)) {
      return { path: `${path}/*`, kinds: kinds + REST, keys: undefined }
    }
    if (segment.length <= 1 && typeof first === 'string' && !RESERVED.test(first)) {
      path += `/${first}`
      kinds += FIXED
      continue
    }
    wholeSegments &&=
      segment.length === 1 && typeof first !== 'string' && !first.constraint?.looksAround
    keys.push(`p${keys.length}`)
    path += `/:${keys.at(-1)}`
    kinds += VARIABLE
  }
  return { path, kinds, keys: wholeSegments ? keys : undefined }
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
