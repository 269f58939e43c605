import { isToken, TenonError, tokenName, type ErrorCode, type Token } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'

/** One step of the path from what was asked for down to a dependency, as errors show it. */
export interface PathNode {
  readonly name: string
  readonly parent: PathNode | undefined
  /** The first node of the path; `undefined` on that node itself. */
  readonly root: PathNode | undefined
  /** On a first node, the verb for "cannot … X". The default is "build". */
  readonly verb?: string
}

/** Gives text such as `parameter 2 "payments"`. A function, since only errors need the name. */
export type Label = () => string

/** A wiring mistake. It becomes an error once the path that leads to it is known. */
export interface Problem {
  readonly kind: 'problem'
  readonly code: ErrorCode
  readonly hint: string
  readonly label: Label | undefined
}

const MAX_NODES_SHOWN = 20

export function problem(code: ErrorCode, hint: string, label?: Label): Problem {
  return { kind: 'problem', code, hint, label }
}

/** Starts a path at a method that is being called. */
export function callPath(className: string, method: string): PathNode {
  return { name: `${className}.${method}`, verb: 'call', parent: undefined, root: undefined }
}

/** Starts or extends a path with a token that could not be resolved. */
export function tokenPath(token: Token, parent?: PathNode): PathNode {
  const name = isToken(token) ? tokenName(token) : describeValue(token)
  return { name, verb: 'resolve', parent, root: parent?.root ?? parent }
}

export function problemError(found: Problem, path: PathNode, cause?: unknown): TenonError {
  const { code, hint, label } = found
  const names = label ? [...pathNames(path), label()] : pathNames(path)
  const details = names.length > 1 ? [names.join(' → ')] : []
  const key = [code, ...names.slice(label ? -2 : -1), hint].join('\n')
  return new TenonError(code, summary(path), { details, hint, cause, key })
}

/** The error for a cycle that runs from `first` down to `last`, and then through `back`. */
export function cycleError(first: PathNode, last: PathNode, back = [first]): TenonError {
  const between: string[] = []
  for (let node: PathNode | undefined = last; node && node !== first; node = node.parent) {
    between.push(node.name)
  }
  const names = [...pathNames(first), ...between.toReversed(), ...back.map(({ name }) => name)]
  return new TenonError('TENON_CIRCULAR_DEPENDENCY', summary(last), {
    // Sorted, so that a cycle has the same key wherever it is entered.
    key: ['cycle', ...[first.name, ...between].toSorted()].join('\n'),
    details: [names.join(' → ')],
    hint:
      'These need each other. Move what they share into another service, or make one ' +
      'dependency lazy: @Inject(() => X, { lazy: true }).',
  })
}

/** A long path keeps its first node and its end, so that a report stays short. */
function pathNames(last: PathNode): string[] {
  const names: string[] = []
  let node: PathNode | undefined = last
  for (; node && names.length < MAX_NODES_SHOWN; node = node.parent) names.unshift(node.name)
  if (!node) return names
  return node.root ? [node.root.name, '…', ...names] : [node.name, ...names]
}

function summary(path: PathNode): string {
  const root = path.root ?? path
  return `cannot ${root.verb ?? 'build'} ${root.name}`
}
