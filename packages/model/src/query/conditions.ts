import { sql } from '@tenonjs/database'
import { loadKysely } from '@tenonjs/database/internal'
import type * as Kysely from 'kysely'
import type { Stored } from '../columns/column-types.js'
import type { Definition } from '../definition.js'
import { invalidQuery, invalidValue } from '../errors.js'
import type { Field } from '../field.js'
import type { AnyDatabase } from '../runtime.js'
import type { Row } from '../types.js'

/** A model's table as one query sees it. */
export interface Source {
  readonly db: AnyDatabase
  readonly definition: Definition
  readonly alias: string
  /** The aliases that enclosing queries have taken. */
  readonly outer: readonly string[]
}

export type Predicate = Kysely.Expression<Kysely.SqlBool>

/** Built when the query runs, since only then is the database known. */
export type Condition = (source: Source) => Predicate

type Builder = Kysely.ExpressionBuilder<Record<string, Row>, string>
type Place = Pick<Source, 'db' | 'alias'>

const ORDERING = new Set(['<', '<=', '>', '>='])
const EQUAL = new Set(['=', '==', 'is', 'is not distinct from'])
const UNEQUAL = new Set(['!=', '<>', 'is not', 'is distinct from'])

let builder: Builder | undefined
export const eb = (): Builder => (builder ??= loadKysely().expressionBuilder())

export const isExpression = (value: unknown): value is Kysely.Expression<unknown> =>
  typeof (value as Partial<Kysely.OperationNodeSource> | null)?.toOperationNode === 'function'

export const reference = (
  { alias }: Pick<Source, 'alias'>,
  field: Field,
): Kysely.Expression<unknown> => eb().ref(`${alias}.${field.name}`)

/** The column in the form that compares and sorts correctly. */
export function comparable(place: Place, field: Field): Kysely.Expression<unknown> {
  const column = reference(place, field)
  return field.type.comparable?.(column, place.db.dialect) ?? column
}

/** Compares a column with a value of its own type. A value that it cannot hold equals no row's. */
export function compare(place: Place, field: Field, operator: string, value: unknown): Predicate {
  const { dialect } = place.db
  const column = reference(place, field)
  const binary = (left: Kysely.Expression<unknown>, op: string, right: unknown): Predicate =>
    eb()(left, op as Kysely.ComparisonOperator, right)
  const parameter = (stored: Stored): unknown => field.type.parameter?.(stored, dialect) ?? stored

  if (isExpression(value) || typeof value === 'function') return binary(column, operator, value)
  if (operator === 'in' || operator === 'not in') {
    if (!Array.isArray(value))
      throw invalidValue(`"${operator}" on ${field.label}`, 'a list', value)
    const values = Array.from(value, (one) => field.operand(one)).filter((one) => one !== undefined)
    const isInteger = field.type.kind === 'integer' || field.type.kind === 'bigint'
    let found: Predicate
    if (dialect === 'postgres' && isInteger)
      found = sql`${column} = any(cast(${values} as bigint[]))`
    else found = binary(comparable(place, field), 'in', values.map(parameter))
    if (value.includes(null)) found = eb().or([found, binary(column, 'is', null)])
    if (operator === 'in') return found
    return eb().and([binary(column, 'is not', null), eb().not(eb().parens(found))])
  }
  if (ORDERING.has(operator)) {
    const stored = field.operand(value)
    if (stored === undefined)
      throw invalidValue(`A bound on ${field.label}`, field.type.expected, value)
    return binary(comparable(place, field), operator, parameter(stored))
  }
  if (EQUAL.has(operator) || UNEQUAL.has(operator)) {
    const equal = EQUAL.has(operator)
    const stored = field.operand(value)
    if (value === null) return binary(column, equal ? 'is' : 'is not', null)
    let result: Predicate
    if (stored === undefined) result = equal ? sql`1 = 0` : binary(column, 'is not', null)
    else result = binary(comparable(place, field), equal ? '=' : '<>', parameter(stored))
    return operator.startsWith('is') && !equal
      ? eb().or([result, binary(column, 'is', null)])
      : result
  }
  if (value === undefined) throw invalidValue(`A condition on ${field.label}`, 'a value', value)
  if (dialect !== 'postgres' && /^(not )?ilike$/.test(operator))
    return binary(sql`lower(${column})`, operator.replace('ilike', 'like'), sql`lower(${value})`)
  return binary(column, operator, value)
}

/** Reads the arguments of `where`. */
export function parseCondition(args: readonly unknown[]): Condition {
  const [first, operator, value] = args
  if (args.length === 3 && typeof first === 'string') {
    return (source) => {
      const name = first.replace(`${source.definition.table}.`, '')
      return compare(source, source.definition.field(name), operator as string, value)
    }
  }
  if (args.length === 3)
    return (source) => translate(source, eb()(first as never, operator as never, value as never))
  if (args.length === 1 && (typeof first === 'function' || isExpression(first)))
    return (source) => eb().parens(translate(source, first))
  if (args.length === 1 && Object.keys(Object(first)).length > 0 && typeof first === 'object') {
    const all = Object.entries(first!).map(([name, one]) => parseCondition([name, '=', one]))
    return (source) => eb().and(all.map((condition) => condition(source)))
  }
  throw invalidQuery(
    'where() got no condition',
    "Write where('title', '=', value), where({ title: value }) or where((eb) => …).",
  )
}

/** Turns the property names in a Kysely expression into columns, and converts their values. */
export function translate<T>(source: Source, given: unknown): Kysely.Expression<T> {
  const expression = (typeof given === 'function' ? given(eb()) : given) as unknown
  if (!isExpression(expression))
    throw invalidQuery('a callback returned no expression', "Return eb('title', '=', value).")
  const node = new (translatorClass())(source).transformNode(expression.toOperationNode())
  return new (loadKysely().ExpressionWrapper)(node)
}

type TranslatorClass = new (source: Source) => Kysely.OperationNodeTransformer
let Translator: TranslatorClass | undefined

/** Made at first use, since Kysely loads with the first query. */
function translatorClass(): TranslatorClass {
  const kysely = loadKysely()
  const { AndNode, ColumnNode, OperatorNode, PrimitiveValueListNode, ReferenceNode, ValueNode } =
    kysely

  return (Translator ??= class extends kysely.OperationNodeTransformer {
    constructor(readonly source: Source) {
      super()
    }

    protected override transformReference(node: Kysely.ReferenceNode): Kysely.ReferenceNode {
      const field = this.#fieldOf(node)
      return field ? (reference(this.source, field).toOperationNode() as typeof node) : node
    }

    protected override transformBinaryOperation(node: Kysely.BinaryOperationNode): typeof node {
      const field = this.#fieldOf(node.leftOperand)
      const operator = OperatorNode.is(node.operator) ? node.operator.operator : ''
      const right = node.rightOperand
      const comparison = (op: string, value: unknown): Predicate =>
        compare(this.source, field!, op, value)
      let result: Predicate | undefined
      if (field && (kysely.COMPARISON_OPERATORS as readonly string[]).includes(operator)) {
        if (ValueNode.is(right)) result = comparison(operator, right.value)
        else if (PrimitiveValueListNode.is(right)) result = comparison(operator, right.values)
        else if (operator === 'between' && AndNode.is(right))
          if (ValueNode.is(right.left) && ValueNode.is(right.right))
            result = eb().and([
              comparison('>=', right.left.value),
              comparison('<=', right.right.value),
            ])
      }
      return (result?.toOperationNode() as typeof node) ?? super.transformBinaryOperation(node)
    }

    protected override transformValue(node: Kysely.ValueNode): Kysely.ValueNode {
      if (node.value !== undefined) return node
      throw invalidValue(`A condition on ${this.source.definition.name}`, 'a value', undefined)
    }

    /** In a subquery, only a name with the model's table before it is the model's. */
    #fieldOf(node: Kysely.OperationNode): Field | undefined {
      if (!ReferenceNode.is(node) || !ColumnNode.is(node.column)) return undefined
      const { definition } = this.source
      const subqueries = this.nodeStack.filter((one) => kysely.SelectQueryNode.is(one))
      const table = node.table?.table.identifier.name
      if (table === undefined)
        return subqueries.length > 0 ? undefined : definition.field(node.column.column.name)
      const shadowed = subqueries.some(({ from }) =>
        from?.froms.some((one) => kysely.TableNode.is(one) && one.table.identifier.name === table),
      )
      const isOwn = table === definition.table.split('.').at(-1) && !shadowed
      return isOwn ? definition.findField(node.column.column.name) : undefined
    }
  })
}
