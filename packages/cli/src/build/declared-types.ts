import type { Node, TSEnumDeclaration } from '@babel/types'
import type { DeclaredType } from '@tenonjs/contracts'
import { nameOf, type SourceIndex } from './source-index.js'

const MAX_DEPTH = 16

const PRIMITIVES: Readonly<Record<string, DeclaredType>> = {
  TSStringKeyword: 'string',
  TSNumberKeyword: 'number',
  TSBooleanKeyword: 'boolean',
  TSBigIntKeyword: 'bigint',
  StringLiteral: 'string',
  NumericLiteral: 'number',
  BooleanLiteral: 'boolean',
  BigIntLiteral: 'bigint',
}

/** A parameter's type, where a route parameter could be converted to it. */
export function parameterType(
  parameter: Node,
  file: string,
  index: SourceIndex,
): DeclaredType | undefined {
  const named = parameter.type === 'AssignmentPattern' ? parameter.left : parameter
  const annotation = named.type === 'Identifier' ? named.typeAnnotation : undefined
  if (annotation?.type === 'TSTypeAnnotation')
    return resolveType(annotation.typeAnnotation, file, index, 0)
  if (parameter.type !== 'AssignmentPattern') return undefined
  const { right } = parameter
  if (right.type === 'MemberExpression') return namedType(nameOf(right.object), file, index, 0)
  return PRIMITIVES[(right.type === 'UnaryExpression' ? right.argument : right).type]
}

function resolveType(
  type: Node,
  file: string,
  index: SourceIndex,
  depth: number,
): DeclaredType | undefined {
  if (depth > MAX_DEPTH) return undefined
  if (type.type === 'TSTypeReference') return namedType(nameOf(type.typeName), file, index, depth)
  if (type.type === 'TSLiteralType') {
    const value = literal(type.literal)
    return value === undefined ? undefined : [value]
  }
  if (type.type !== 'TSUnionType') return PRIMITIVES[type.type]
  const parts = type.types
    .filter((part) => part.type !== 'TSUndefinedKeyword' && part.type !== 'TSNullKeyword')
    .map((part) => resolveType(part, file, index, depth + 1))
  if (parts.length === 1) return parts[0]
  return parts.every((part) => typeof part === 'object') ? parts.flat() : undefined
}

function namedType(
  name: string | undefined,
  file: string,
  index: SourceIndex,
  depth: number,
): DeclaredType | undefined {
  const found = name === undefined ? undefined : index.findType(file, name)
  if (!found) return undefined
  if (found.node.type === 'TSEnumDeclaration') return enumValues(found.node)
  return resolveType(found.node.typeAnnotation, found.file, index, depth + 1)
}

function enumValues(declaration: TSEnumDeclaration): DeclaredType | undefined {
  const values: (string | number)[] = []
  for (const { initializer } of declaration.members) {
    const value = initializer ? literal(initializer) : Number(values.at(-1) ?? -1) + 1
    if (value === undefined) return undefined
    values.push(value)
  }
  return values
}

function literal(node: Node): string | number | undefined {
  if (node.type === 'StringLiteral' || node.type === 'NumericLiteral') return node.value
  const negated =
    node.type === 'UnaryExpression' && node.operator === '-' ? node.argument : undefined
  return negated?.type === 'NumericLiteral' ? -negated.value : undefined
}
