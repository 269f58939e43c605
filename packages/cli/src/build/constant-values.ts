import type { Node, TSEnumDeclaration } from '@babel/types'
import { nameOf } from './source-index.js'

export type Value = string | number

/** By name or position. A value is absent if it is known only at run time. */
export type Members = ReadonlyMap<Value, Value | undefined>

const UNARY: Readonly<Record<string, (a: number) => number>> = {
  '+': (a) => a,
  '-': (a) => -a,
  '~': (a) => ~a,
}

const BINARY: Readonly<Record<string, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '>>>': (a, b) => a >>> b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
}

/** What a literal, or a calculation from literals and an enum's `earlier` members, comes to. */
export function constantValue(node: Node, earlier: Members = new Map()): Value | undefined {
  if (node.type === 'StringLiteral' || node.type === 'NumericLiteral') return node.value
  if (node.type === 'Identifier') return earlier.get(node.name)
  if (node.type === 'UnaryExpression') {
    const a = constantValue(node.argument, earlier)
    return typeof a === 'number' ? finite(UNARY[node.operator]?.(a)) : undefined
  }
  if (node.type !== 'BinaryExpression') return undefined
  const [a, b] = [constantValue(node.left, earlier), constantValue(node.right, earlier)]
  if (a === undefined || b === undefined) return undefined
  if (typeof a === 'number' && typeof b === 'number') return finite(BINARY[node.operator]?.(a, b))
  return node.operator === '+' ? `${a}${b}` : undefined
}

export function enumMembers(declaration: TSEnumDeclaration): Members {
  const members = new Map<Value, Value | undefined>()
  let last: Value | undefined = -1
  for (const { id, initializer } of declaration.members) {
    last = initializer ? constantValue(initializer, members) : finite(Number(last) + 1)
    members.set(nameOf(id)!, last)
  }
  return members
}

/** The members of a list or an object that is written out whole, and marked `as const`. */
export function constMembers(node: Node | null | undefined): Members | undefined {
  if (node?.type === 'TSSatisfiesExpression') return constMembers(node.expression)
  if (node?.type !== 'TSAsExpression') return undefined
  const { expression, typeAnnotation: type } = node
  if (type.type !== 'TSTypeReference' || nameOf(type.typeName) !== 'const') return undefined
  if (expression.type === 'ArrayExpression') {
    return new Map(
      expression.elements.map((item, at) => [at, item ? constantValue(item) : undefined]),
    )
  }
  if (expression.type !== 'ObjectExpression') return undefined
  const members = new Map<Value, Value | undefined>()
  for (const property of expression.properties) {
    if (property.type !== 'ObjectProperty' || property.computed) return undefined
    const key = nameOf(property.key) ?? constantValue(property.key)
    if (key === undefined) return undefined
    members.set(key, constantValue(property.value))
  }
  return members
}

const finite = (value: number | undefined): number | undefined =>
  Number.isFinite(value) ? value : undefined
