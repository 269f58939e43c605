import { assertShape, shape } from '@tenonjs/support'
import type { SelectQueryBuilder, SelectQueryNode } from 'kysely'
import { loadKysely, sql } from '../load-kysely.js'
import {
  linkTo,
  PAGE_SIZE_KEYS,
  pageSize,
  wholeNumber,
  type PageSizeOptions,
} from './page-request.js'

export interface PageOptions extends PageSizeOptions {
  /** From 1, the default. */
  readonly page?: number | string | undefined
}

export interface Page<T> {
  data: T[]
  meta: { page: number; perPage: number; total: number; lastPage: number }
  /** Present if a `url` was given. */
  links?: { first: string; last: string; previous: string | null; next: string | null }
}

const OPTIONS = shape.object({ ...PAGE_SIZE_KEYS, page: shape.anything() })

/**
 * One page of a select, with the total. Give it an order with no ties, or rows may repeat.
 *
 * @throws 400 The page is not valid.
 * @example paginate(db.selectFrom('posts').selectAll().orderBy('id'), { page: 2 })
 */
export function paginate<DB, Table extends keyof DB, Row>(
  query: SelectQueryBuilder<DB, Table, Row>,
  options: PageOptions = {},
): Promise<Page<Row>> {
  const all = query.clearLimit().clearOffset()
  return numberedPage(options, {
    count: () => countRows(all),
    rows: (limit, offset) => all.limit(limit).offset(offset).execute() as Promise<Row[]>,
  })
}

export async function numberedPage<T>(
  options: PageOptions,
  source: { count(): Promise<number>; rows(limit: number, offset: number): Promise<T[]> },
): Promise<Page<T>> {
  assertShape(OPTIONS, options, 'page options')
  const page = wholeNumber('page', options.page, 1)
  const perPage = pageSize(options)
  const offset = (page - 1) * perPage
  const data = await source.rows(perPage, offset)
  const isLast = data.length < perPage && (data.length > 0 || page === 1)
  const total = isLast ? offset + data.length : await source.count()
  const lastPage = Math.max(1, Math.ceil(total / perPage))
  const result = { data, meta: { page, perPage, total, lastPage } }
  const { url } = options
  if (url === undefined) return result
  const link = (number: number): string => linkTo(url, 'page', number)
  const previous = page > 1 ? link(Math.min(page - 1, lastPage)) : null
  const next = page < lastPage ? link(page + 1) : null
  return { ...result, links: { first: link(1), last: link(lastPage), previous, next } }
}

async function countRows<DB, Table extends keyof DB, Row>(
  query: SelectQueryBuilder<DB, Table, Row>,
): Promise<number> {
  const { frontModifiers, distinctOn, groupBy, having, setOperations } = query.toOperationNode()
  const needsColumns = frontModifiers ?? distinctOn ?? groupBy ?? having ?? setOperations
  // MySQL refuses a derived table in which a join gave two columns one name.
  const rows = needsColumns ? query : query.clearSelect().select(sql.lit(1).as('one'))
  const count: SelectQueryNode = loadKysely()
    .expressionBuilder()
    .selectFrom((rows as typeof query).clearOrderBy().as('counted'))
    .select(sql`count(*)`.as('total'))
    .toOperationNode()
  // A plugin is the public way to run another query on a builder's own connection.
  const [row] = await query
    .withPlugin({ transformQuery: () => count, transformResult: async ({ result }) => result })
    .execute()
  return Number((row as unknown as { total: unknown }).total)
}
