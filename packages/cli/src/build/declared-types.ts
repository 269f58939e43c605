import type { Node } from '@babel/types'
import type { DeclaredType } from '@tenonjs/contracts'
import {
  constantValue,
  constMembers,
  enumMembers,
  type Members,
  type Value,
} from './constant-values.js'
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
  if (type.type === 'TSLiteralType') return allKnown([constantValue(type.literal)])
  if (type.type !== 'TSUnionType') return PRIMITIVES[type.type] ?? derivedType(type, file, index)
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
  if (found.node.type === 'TSEnumDeclaration') return allKnown(enumMembers(found.node).values())
  return resolveType(found.node.typeAnnotation, found.file, index, depth + 1)
}

/** The members of the enum or constant `X` in `typeof X`. */
function queriedMembers(type: Node, file: string, index: SourceIndex): Members | undefined {
  if (type.type === 'TSParenthesizedType') return queriedMembers(type.typeAnnotation, file, index)
  const name = type.type === 'TSTypeQuery' ? nameOf(type.exprName) : undefined
  const node = name === undefined ? undefined : index.findValue(file, name)?.node
  if (node?.type === 'TSEnumDeclaration') return enumMembers(node)
  const annotated = node?.id.type === 'Identifier' && node.id.typeAnnotation
  return annotated ? undefined : constMembers(node?.init)
}

/** `keyof typeof X`, `(typeof X)[number]` and `(typeof X)[keyof typeof X]`. */
function derivedType(type: Node, file: string, index: SourceIndex): readonly Value[] | undefined {
  if (type.type === 'TSTypeOperator' && type.operator === 'keyof') {
    return allKnown(queriedMembers(type.typeAnnotation, file, index)?.keys())
  }
  if (type.type !== 'TSIndexedAccessType') return undefined
  const members = queriedMembers(type.objectType, file, index)
  if (type.indexType.type === 'TSNumberKeyword') return allKnown(members?.values())
  return allKnown(derivedType(type.indexType, file, index)?.map((key) => members?.get(key)))
}

function allKnown(values: Iterable<Value | undefined> = []): readonly Value[] | undefined {
  const list = [...values]
  return list.length > 0 && list.every((value) => value !== undefined) ? list : undefined
}
