import { TenonError } from '@tenonjs/contracts'

/** `'a.b.0'`, or its segments for keys that contain a dot. */
export type DotPath = string | readonly string[]

const MAX_DEPTH = 128

type Node = Record<string, unknown>

const isNode = (value: unknown): value is Node => typeof value === 'object' && value !== null

const segmentsOf = (path: DotPath): readonly string[] =>
  typeof path === 'string' ? path.split('.') : path

/** Only own keys count, so a path never reaches a prototype, nor a list's `length`. */
const holds = (node: unknown, key: string): node is Node =>
  isNode(node) && Object.prototype.propertyIsEnumerable.call(node, key)

/** The value at a path, or `undefined`. A `*` segment gives a list of the value under each item. */
export function getPath(source: unknown, path: DotPath): unknown {
  const segments = segmentsOf(path)
  let node = source
  for (const [position, key] of segments.entries()) {
    if (holds(node, key)) node = node[key]
    else if (key === '*' && isNode(node)) return collect(node, segments.slice(position + 1))
    else return undefined
  }
  return node
}

function collect(node: Node, rest: readonly string[]): unknown[] {
  const values = Object.values(node).map((item) => getPath(item, rest))
  return rest.includes('*') ? values.flatMap((value) => value ?? []) : values
}

/** Whether the path exists, even with the value `undefined` or `null`. `*` is an ordinary key. */
export function hasPath(source: unknown, path: DotPath): boolean {
  let node = source
  for (const key of segmentsOf(path)) {
    if (!holds(node, key)) return false
    node = node[key]
  }
  return true
}

/** Sets the value at a path, making objects on the way in place of anything else. */
export function setPath(target: object, path: DotPath, value: unknown): void {
  const segments = segmentsOf(path)
  if (segments.length === 0 || segments.length > MAX_DEPTH) {
    throw invalidPath(segments, `A path has 1 to ${MAX_DEPTH} segments.`)
  }
  if (segments.includes('__proto__')) throw invalidPath(segments, 'No key can be "__proto__".')
  let node = target as Node
  for (const [position, key] of segments.entries()) {
    if (Array.isArray(node) && !(/^(0|[1-9]\d*)$/.test(key) && Number(key) <= node.length)) {
      throw invalidPath(segments, `"${key}" is no position in a list of ${node.length}.`)
    }
    if (position === segments.length - 1) node[key] = value
    else node = (holds(node, key) && isNode(node[key]) ? node[key] : (node[key] = {})) as Node
  }
}

/** Removes the value at a path; a list closes the gap. Returns whether there was one. */
export function deletePath(target: object, path: DotPath): boolean {
  const segments = segmentsOf(path)
  const key = segments.at(-1)
  if (key === undefined || !hasPath(target, segments)) return false
  const parent = getPath(target, segments.slice(0, -1)) as Node
  if (Array.isArray(parent)) parent.splice(Number(key), 1)
  else delete parent[key]
  return true
}

function invalidPath(segments: readonly string[], hint: string): TenonError {
  const path = JSON.stringify(segments.join('.').slice(0, 200))
  return new TenonError('TENON_INVALID_PATH', `cannot set the path ${path}`, { hint })
}
