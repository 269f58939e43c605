import { TenonError } from '@tenonjs/contracts'
import { assertShape, shape } from '@tenonjs/support'
import type {
  AliasedRawBuilder,
  Expression,
  OperationNode,
  RawBuilder,
  SelectQueryBuilder,
} from 'kysely'
import type { Dialect } from '../database-url.js'
import { loadKysely, sql } from '../load-kysely.js'
import { dialectOf } from '../query-compiler.js'
import { QueryError } from '../query-error.js'
import {
  invalidPage,
  linkTo,
  PAGE_SIZE_KEYS,
  pageSize,
  type PageSizeOptions,
} from './page-request.js'

export interface CursorOptions extends PageSizeOptions {
  /** The `nextCursor` of the page before. */
  readonly cursor?: string | null | undefined
}

export interface CursorPage<T> {
  data: T[]
  /** `nextCursor` is `null` on the last page. */
  meta: { perPage: number; nextCursor: string | null }
  /** Present if a `url` was given. */
  links?: { next: string | null }
}

/** One item of a query's order. */
export interface SortKey {
  readonly expression: Expression<unknown>
  readonly descending: boolean
  /** Where nulls come. Left out, the database decides. */
  readonly nulls?: 'first' | 'last' | 'never' | undefined
}

type Row = Record<string, unknown>
type AnySelect = SelectQueryBuilder<Record<string, Row>, string, Row>

const OPTIONS = shape.object({ ...PAGE_SIZE_KEYS, cursor: shape.anything() })
const CURSOR_VERSION = 1
const MAX_CURSOR_LENGTH = 8192

/**
 * The rows after a cursor, in the query's own order. `key` names a unique column that is never
 * null, `id` by default, and breaks ties. Each row comes once, whatever is written between pages.
 * @throws 400 The page is not valid.
 */
export async function cursorPaginate<DB, Table extends keyof DB, Result>(
  query: SelectQueryBuilder<DB, Table, Result>,
  { key = 'id', ...options }: CursorOptions & { readonly key?: string } = {},
): Promise<CursorPage<Result>> {
  const select = query as unknown as AnySelect
  const keys = sortKeysOf(select)
  const descending = keys.at(-1)?.descending ?? false
  const ordered = select.orderBy(sql.ref(key), descending ? 'desc' : 'asc')
  keys.push({ expression: sql.ref(key), descending, nulls: 'never' })
  const page = await keysetPage(ordered, keys, dialectOf(query.compile()), options)
  return page as CursorPage<Result>
}

/** @param query Already ordered by `keys`, which leave no ties. */
export async function keysetPage(
  query: AnySelect,
  keys: readonly SortKey[],
  dialect: Dialect,
  options: CursorOptions,
): Promise<CursorPage<Row>> {
  assertShape(OPTIONS, options, 'page options')
  const perPage = pageSize(options)
  const position = options.cursor ? decodeCursor(options.cursor, keys.length) : undefined
  let select = query.clearLimit().clearOffset()
  if (position) select = select.where(after(keys, position, dialect))
  const rows: Row[] = await select
    .select(cursorColumns(keys, dialect))
    .limit(perPage + 1)
    .execute()
    .catch((error: unknown) => {
      throw position && isBadValue(error) ? invalidCursor(error) : error
    })

  const last = rows.length > perPage ? rows[perPage - 1]! : undefined
  const values = keys.map((_, index) => {
    const value = last?.[`cursorvalue${index}`]
    return dialect === 'postgres' || value instanceof Date ? last?.[`cursortext${index}`] : value
  })
  const nextCursor = last ? encodeCursor(values) : null
  const data = rows.slice(0, perPage).map(withoutCursorColumns)
  const page = { data, meta: { perPage, nextCursor } }
  if (options.url === undefined) return page
  return { ...page, links: { next: nextCursor && linkTo(options.url, 'cursor', nextCursor) } }
}

/** Selects each key. A Date has no microseconds, so it is read as text too. SQLite gives no Date. */
function cursorColumns(
  keys: readonly SortKey[],
  dialect: Dialect,
): AliasedRawBuilder<unknown, string>[] {
  const asText = sql.raw(dialect === 'mysql' ? 'char' : 'text')
  return keys.flatMap(({ expression }, index) => {
    const value = sql`${expression}`.as(`cursorvalue${index}`)
    if (dialect === 'sqlite') return [value]
    return [value, sql`cast((${expression}) as ${asText})`.as(`cursortext${index}`)]
  })
}

function withoutCursorColumns(row: Row): Row {
  const columns = Object.entries(row).filter(([name]) => !/^cursor(value|text)\d+$/.test(name))
  return Object.fromEntries(columns)
}

/** The condition for the rows that sort after `position`. */
function after(
  keys: readonly SortKey[],
  position: readonly unknown[],
  dialect: Dialect,
): RawBuilder<boolean> {
  const [{ expression, descending, nulls }, ...others] = keys as [SortKey, ...SortKey[]]
  const [value, ...otherValues] = position
  const column = sql`(${expression})`
  const tieBreak = others.length > 0 ? after(others, otherValues, dialect) : sql`(1 = 0)`
  const nullsLast = nulls ? nulls === 'last' : (dialect === 'postgres') !== descending
  if (value === null) {
    return nullsLast
      ? sql`(${column} is null and ${tieBreak})`
      : sql`(${column} is not null or ${tieBreak})`
  }
  const beyond = sql.raw(descending ? '<' : '>')
  // The first comparison is what lets an index skip the earlier rows.
  const rest = sql<boolean>`(${column} ${beyond}= ${value} and (${column} ${beyond} ${value} or ${tieBreak}))`
  return nullsLast ? sql`(${rest} or ${column} is null)` : rest
}

function sortKeysOf(query: AnySelect): SortKey[] {
  const { AliasNode, ColumnNode, ExpressionWrapper, IdentifierNode, RawNode, ReferenceNode } =
    loadKysely()
  const { orderBy, selections = [], groupBy, setOperations } = query.toOperationNode()
  if (groupBy ?? setOperations) {
    const summary = 'cursorPaginate() cannot page a grouped query or a union'
    const hint = 'Select from it as a subquery, and order the outer query.'
    throw new TenonError('TENON_INVALID_QUERY', summary, { hint })
  }
  // ORDER BY may name a selection by its alias, and WHERE may not.
  const withoutAlias = (node: OperationNode): OperationNode => {
    if (!ReferenceNode.is(node) || node.table || !ColumnNode.is(node.column)) return node
    const { name } = node.column.column
    for (const { selection } of selections) {
      if (AliasNode.is(selection) && IdentifierNode.is(selection.alias))
        if (selection.alias.name === name) return selection.node
    }
    return node
  }
  return (orderBy?.items ?? []).map(({ orderBy: node, direction, nulls, collation }) => {
    const value = new ExpressionWrapper(withoutAlias(node))
    return {
      expression: collation ? sql`${value} ${new ExpressionWrapper(collation)}` : value,
      descending: !!direction && RawNode.is(direction) && direction.sqlFragments[0] === 'desc',
      nulls,
    }
  })
}

function encodeCursor(values: readonly unknown[]): string {
  const plain = values.map((value) => {
    if (typeof value === 'bigint') return { bigint: String(value) }
    return Buffer.isBuffer(value) ? { bytes: value.toString('base64') } : value
  })
  return Buffer.from(JSON.stringify([CURSOR_VERSION, ...plain])).toString('base64url')
}

function decodeCursor(cursor: unknown, length: number): unknown[] {
  try {
    if (typeof cursor !== 'string' || cursor.length > MAX_CURSOR_LENGTH) throw new TypeError()
    const [version, ...values] = JSON.parse(
      Buffer.from(cursor, 'base64url').toString(),
    ) as unknown[]
    if (version !== CURSOR_VERSION || values.length !== length) throw new TypeError()
    return values.map(decodeValue)
  } catch {
    throw invalidCursor()
  }
}

function decodeValue(value: unknown): unknown {
  if (value === null || Number.isFinite(value)) return value
  if (typeof value === 'string' && !value.includes('\0')) return value
  const { bigint, bytes } = value as Row
  if (typeof bigint === 'string') return BigInt.asIntN(64, BigInt(bigint))
  if (typeof bytes === 'string') return Buffer.from(bytes, 'base64')
  throw new TypeError()
}

const invalidCursor = (cause?: unknown): TenonError =>
  invalidPage('the cursor is not one that this list gave out', cause)

/** PostgreSQL's class 22: a value does not fit its type. */
const isBadValue = (error: unknown): boolean =>
  error instanceof QueryError && String((error.cause as Row | undefined)?.code).startsWith('22')
