import { TenonError } from '@tenonjs/contracts'
import type * as Kysely from 'kysely'
import { captureCallSite, type CallSite } from './query-error.js'
import type { Dialect } from './database-url.js'
import { loadKysely } from './load-kysely.js'

/** Where each query was made. Compiling is the last step that runs in its caller's stack. */
export const callSites: WeakMap<Kysely.CompiledQuery, CallSite> = new WeakMap()

let capturesCallSite = true

/** Saves the cost of a stack, for a caller that has awaited already and so has none worth keeping. */
export function compileWithoutCallSite<Row>(
  query: Kysely.Compilable<Row>,
): Kysely.CompiledQuery<Row> {
  capturesCallSite = false
  try {
    return query.compile()
  } finally {
    capturesCallSite = true
  }
}

const dialects = new WeakMap<Kysely.CompiledQuery, Dialect>()

/** The kind of database that a query was compiled for. */
export function dialectOf(query: Kysely.CompiledQuery): Dialect {
  const dialect = dialects.get(query)
  if (dialect) return dialect
  throw new TenonError('TENON_INVALID_QUERY', "this query is not from one of Tenon's databases", {
    hint: 'Build it with db.selectFrom().',
  })
}

const classes = new Map<Dialect, typeof Kysely.DefaultQueryCompiler>()

/** Extends one of Kysely's compilers, so that a query means the same on every database. */
export function compilerClass(
  Base: typeof Kysely.DefaultQueryCompiler,
  dialect: Dialect,
): typeof Kysely.DefaultQueryCompiler {
  const known = classes.get(dialect)
  if (known) return known
  const { OperatorNode, PrimitiveValueListNode, ValueListNode, ValuesNode } = loadKysely()

  class QueryCompiler extends Base {
    override compileQuery(
      node: Kysely.RootOperationNode,
      id: Kysely.QueryId,
    ): Kysely.CompiledQuery {
      const query = super.compileQuery(node, id)
      if (capturesCallSite) callSites.set(query, captureCallSite())
      dialects.set(query, dialect)
      return query
    }

    protected override visitBinaryOperation(node: Kysely.BinaryOperationNode): void {
      const operator = OperatorNode.is(node.operator) ? node.operator.operator : ''
      const right = node.rightOperand
      const isList = PrimitiveValueListNode.is(right) || ValueListNode.is(right)
      if (isList && right.values.length === 0 && (operator === 'in' || operator === 'not in'))
        return this.append(operator === 'in' ? '(1 = 0)' : '(1 = 1)')
      const comparison = dialect === 'sqlite' && compareTime(node.leftOperand, operator, right)
      if (comparison) this.visitNode(comparison.toOperationNode())
      else super.visitBinaryOperation(node)
    }

    protected override visitInsertQuery(node: Kysely.InsertQueryNode): void {
      const rows = node.values && ValuesNode.is(node.values) ? node.values.values.length : undefined
      if (rows === 0) throw emptyWrite('values() got no rows', 'the list is empty')
      if (node.onConflict?.updates?.length === 0) throw emptySet('doUpdateSet')
      if (node.onDuplicateKey?.updates.length === 0) throw emptySet('onDuplicateKeyUpdate')
      // Only MySQL takes `() values ()` for a row of defaults.
      const defaults = rows === 1 && node.columns?.length === 0 && dialect !== 'mysql'
      super.visitInsertQuery(
        defaults ? { ...node, columns: undefined, values: undefined, defaultValues: true } : node,
      )
    }

    protected override visitUpdateQuery(node: Kysely.UpdateQueryNode): void {
      if (node.updates?.length === 0) throw emptySet('set')
      super.visitUpdateQuery(node)
    }
  }
  classes.set(dialect, QueryCompiler)
  return QueryCompiler
}

function emptyWrite(summary: string, condition: string): TenonError {
  const hint = `Skip the query when ${condition}.`
  return new TenonError('TENON_INVALID_QUERY', summary, { hint })
}

function emptySet(method: string): TenonError {
  return emptyWrite(
    `${method}() got no column to change`,
    'every value is undefined (null clears a column)',
  )
}

/**
 * SQLite compares times as text. A `Date` is stored as `2026-01-05T09:30:00.000Z`, but SQLite's own
 * `current_timestamp` as `2026-01-05 09:30:00`, which sorts before any `T` form of the same day.
 * This compares a column with a `Date` in the form that each row has, and still uses an index.
 */
function compareTime(
  left: Kysely.OperationNode,
  operator: string,
  right: Kysely.OperationNode,
): Kysely.RawBuilder<unknown> | undefined {
  const { AndNode, ExpressionWrapper, PrimitiveValueListNode, ReferenceNode, sql, ValueNode } =
    loadKysely()
  if (!ReferenceNode.is(left)) return undefined
  if (operator === 'between' && AndNode.is(right)) {
    const [from, to] = [compareTime(left, '>=', right.left), compareTime(left, '<=', right.right)]
    return from && to && sql`(${from} and ${to})`
  }
  const values = PrimitiveValueListNode.is(right)
    ? right.values
    : [ValueNode.is(right) && right.value]
  if (!values.every(isValidDate)) return undefined
  const column = new ExpressionWrapper(left)
  const forms = values.flatMap((date) => {
    const iso = date.toISOString()
    return [iso, iso.replace('T', ' ').replace(/(\.000)?Z/, '')]
  })
  const [iso, spaced] = forms
  switch (operator) {
    case '=':
    case 'in':
      return sql`(${column} in (${sql.join(forms)}))`
    case '!=':
    case '<>':
    case 'not in':
      return sql`(${column} not in (${sql.join(forms)}))`
    case '>':
    case '>=':
    case '<':
    case '<=': {
      const range = operator.startsWith('>') ? sql`>= ${spaced}` : sql`<= ${iso}`
      const sameForm = sql`iif(substr(${column}, 11, 1) = ' ', ${spaced}, ${iso})`
      return sql`(${column} ${range} and ${column} ${sql.raw(operator)} ${sameForm})`
    }
    default:
      return undefined
  }
}

function isValidDate(value: unknown): value is Date {
  return value instanceof Date && !Number.isNaN(value.getTime())
}
