import {
  sql,
  type CursorOptions,
  type CursorPage,
  type Page,
  type PageOptions,
} from '@tenonjs/database'
import { keysetPage, numberedPage } from '@tenonjs/database/internal'
import { assertShape, shape } from '@tenonjs/support'
import type { ComparisonOperator, Expression, ExpressionBuilder, SqlBool } from 'kysely'
import { identity } from '../columns/column-types.js'
import { column, type Column } from '../columns/column.js'
import { addDecimals } from '../columns/decimal.js'
import type { Definition, Relation } from '../definition.js'
import { invalidQuery, ModelNotFoundError, unknownName } from '../errors.js'
import { Field } from '../field.js'
import { valuesOf } from '../model-state.js'
import type {
  AnyModel,
  Attributes,
  ColumnName,
  ModelKey,
  Operand,
  Related,
  RelationName,
  RelationPath,
  Row,
  WithValues,
} from '../types.js'
import {
  compare,
  eb,
  parseCondition,
  reference,
  translate,
  type Condition,
  type Source,
} from './conditions.js'
import {
  blankState,
  correlated,
  fetchModels,
  inChunks,
  limited,
  ordered,
  orderOf,
  pivotOf,
  prepare,
  selections,
  selectOf,
  sortKeys,
  sourceOf,
  toModels,
  type QueryState,
  type Select,
} from './select.js'
import { assignments, incrementRows, writeRows } from './writes.js'

/** A Kysely expression, or a function of an expression builder that knows the model's properties. */
export type ModelExpression<M extends AnyModel, Value> =
  | Expression<Value>
  | ((builder: ExpressionBuilder<{ model: Attributes<M> }, 'model'>) => Expression<Value>)

/** A reusable part of a query. */
export type ModelScope<M extends AnyModel> = (query: ModelQuery<M>) => ModelQuery<M>

type Direction = 'asc' | 'desc'
type AddedName<M> = M extends { readonly $values: infer Values } ? keyof Values : never
type Constraint<M, Name extends keyof M, Result extends AnyModel = Related<M, Name>> = (
  query: ModelQuery<Related<M, Name>>,
) => ModelQuery<Result>

export const QUERY_STATE: unique symbol = Symbol('query state')

const COUNT = shape.integer({ min: 0 })
const BATCH_SIZE = shape.integer({ min: 1, max: 10_000 })
const MAX_DEPTH = 16

/** The state of a class's query before anything is added. */
export function startState(definition: Definition): QueryState {
  const blank = blankState(definition)
  const declared = (Reflect.get(definition.target, 'scopes') ?? {}) as Record<
    string,
    ModelScope<AnyModel>
  >
  const scopes = Object.entries(declared).map(
    ([name, scope]) => [name, () => stateAfter(blank, scope).conditions] as const,
  )
  return { ...blank, scopes: new Map(scopes) }
}

export function relatedState(relation: Relation): QueryState {
  return { ...startState(relation.target), through: relation.pivot && relation }
}

function stateAfter(
  state: QueryState,
  change: ((query: never) => unknown) | undefined,
): QueryState {
  const result = change ? change(new ModelQuery(state) as never) : new ModelQuery(state)
  if (result instanceof ModelQuery) return result[QUERY_STATE]
  const summary = `a callback for a query of ${state.definition.name} returned no query`
  throw invalidQuery(
    summary,
    'A query never changes, so return the new one: (query) => query.where(…).',
  )
}

/** A query for models. Each method returns a new one, so a query can be shared and reused. */
export class ModelQuery<M extends AnyModel> {
  readonly [QUERY_STATE]: QueryState

  constructor(state: QueryState) {
    this[QUERY_STATE] = state
  }

  /** Takes Kysely's arguments with the model's property names, or an object of equal values. */
  where<Name extends ColumnName<M>>(
    name: Name,
    operator: ComparisonOperator,
    value: Operand<Attributes<M>[Name]> | readonly Operand<Attributes<M>[Name]>[],
  ): ModelQuery<M>
  where(
    left: ModelExpression<M, unknown>,
    operator: ComparisonOperator,
    value: unknown,
  ): ModelQuery<M>
  where(
    condition:
      ModelExpression<M, SqlBool> | { [Name in ColumnName<M>]?: Operand<Attributes<M>[Name]> },
  ): ModelQuery<M>
  where(...args: unknown[]): ModelQuery<M> {
    return this.#where(parseCondition(args))
  }

  /** Keeps the models that have a related row, or one that meets the constraint. */
  whereHas<Name extends RelationName<M>>(
    name: Name,
    constraint?: Constraint<M, Name>,
  ): ModelQuery<M> {
    const rows = this.#related(name, constraint)
    return this.#where((source) => eb().exists(rows(source).select(sql.lit(1).as('one'))))
  }

  whereDoesntHave<Name extends RelationName<M>>(
    name: Name,
    constraint?: Constraint<M, Name>,
  ): ModelQuery<M> {
    const rows = this.#related(name, constraint)
    return this.#where((source) => eb().not(eb().exists(rows(source).select(sql.lit(1).as('one')))))
  }

  /** Compares the number of related rows. */
  whereCount<Name extends RelationName<M>>(
    name: Name,
    operator: '=' | '!=' | '<' | '<=' | '>' | '>=',
    count: number,
    constraint?: Constraint<M, Name>,
  ): ModelQuery<M> {
    assertShape(COUNT, count, 'count')
    const rows = this.#related(name, constraint)
    return this.#where((source) => eb()(countOf(rows(source)), operator, count))
  }

  /** In a many-to-many relation: a condition on one of its `pivot` columns. */
  wherePivot(name: string, operator: ComparisonOperator, value: unknown): ModelQuery<M> {
    const field = this.#pivotField(name)
    return this.#where((source) => compare(pivotOf(source), field, operator, value))
  }

  scope(scope: ModelScope<M>): ModelQuery<M> {
    return new ModelQuery(stateAfter(this[QUERY_STATE], scope))
  }

  /** Applies `change` unless the value is `undefined`, `null`, `false` or empty text. */
  when<Value>(
    value: Value,
    change: (query: ModelQuery<M>, value: Exclude<NonNullable<Value>, false>) => ModelQuery<M>,
  ): ModelQuery<M> {
    if (value == null || value === false || value === '') return this
    return this.scope((query) => change(query, value as never))
  }

  /** Leaves out the named global scopes, or all of them. */
  withoutScopes(...names: string[]): ModelQuery<M> {
    const { definition, scopes } = this[QUERY_STATE]
    const known = startState(definition).scopes
    for (const name of names)
      if (!known.has(name)) throw unknownName(definition.name, 'scope', name, known.keys())
    return this.#with({
      scopes: new Map([...scopes].filter(([name]) => names.length > 0 && !names.includes(name))),
    })
  }

  withTrashed(): ModelQuery<M> {
    return this.#with({ trashed: 'with' })
  }

  onlyTrashed(): ModelQuery<M> {
    this.#assertSoftDeletes()
    return this.#with({ trashed: 'only' })
  }

  /** Nulls sort as the largest values. */
  orderBy(
    by: ColumnName<M> | AddedName<M> | ModelExpression<M, unknown>,
    direction: Direction = 'asc',
  ): ModelQuery<M> {
    assertShape(shape.oneOf('asc', 'desc'), direction, 'direction')
    const { definition, orders, added } = this[QUERY_STATE]
    const descending = direction === 'desc'
    const value = added.find(([field]) => field.property === by)?.[1]
    const order: QueryState['orders'][number] = (source) => {
      if (typeof by === 'string' && !value)
        return sortKeys(source, definition.field(by), descending)
      return [{ expression: value ? value(source) : translate(source, by), descending }]
    }
    return this.#with({ orders: [...orders, order] })
  }

  orderByPivot(name: string, direction: Direction = 'asc'): ModelQuery<M> {
    assertShape(shape.oneOf('asc', 'desc'), direction, 'direction')
    const field = this.#pivotField(name)
    const order: QueryState['orders'][number] = (source) =>
      sortKeys(pivotOf(source), field, direction === 'desc')
    return this.#with({ orders: [...this[QUERY_STATE].orders, order] })
  }

  /** In an eager load, it counts for each parent. So does `offset`. */
  limit(limit: number): ModelQuery<M> {
    assertShape(COUNT, limit, 'limit')
    return this.#with({ limit })
  }

  offset(offset: number): ModelQuery<M> {
    assertShape(COUNT, offset, 'offset')
    return this.#with({ offset })
  }

  /** Reads only these columns and the key. The others are `undefined`, and `save` leaves them alone. */
  select(...names: ColumnName<M>[]): ModelQuery<M> {
    return this.#with({ fields: names.map((name) => this[QUERY_STATE].definition.field(name)) })
  }

  /** Loads relations, with one query for each. A dotted path loads every step of it. */
  with<Name extends RelationName<M>, Result extends AnyModel = Related<M, Name>>(
    name: Name,
    constraint: Constraint<M, Name, Result>,
  ): ModelQuery<M>
  with(...paths: RelationPath<M>[]): ModelQuery<M>
  with(...args: unknown[]): ModelQuery<M> {
    const constraint =
      typeof args[1] === 'function' ? (args.pop() as ModelScope<AnyModel>) : undefined
    let state = this[QUERY_STATE]
    for (const path of args) state = include(state, String(path).split('.'), constraint)
    return new ModelQuery(state)
  }

  /** Adds `<relation>Count` to each model, in the same query. */
  withCount<Name extends RelationName<M>, As extends string = `${Name}Count`>(
    name: Name,
    constraint?: Constraint<M, Name>,
    as?: As,
  ): ModelQuery<M & WithValues<Record<As, number>>> {
    const rows = this.#related(name, constraint)
    return this.#add(as ?? `${name}Count`, column.integer(), (source) => countOf(rows(source)))
  }

  /** Adds the value of an SQL expression to each model, read as the given kind of column. */
  withValue<Name extends string, Value>(
    name: Name,
    type: Column<Value>,
    value: ModelExpression<M, unknown>,
  ): ModelQuery<M & WithValues<Record<Name, Value>>> {
    return this.#add(name, type, (source) => translate(source, value))
  }

  /** Locks the rows until the transaction ends. */
  forUpdate(options: { readonly skipLocked?: boolean } = {}): ModelQuery<M> {
    return this.#with({ lock: 'update', skipLocked: options.skipLocked })
  }

  /** Keeps others from changing the rows until the transaction ends. */
  forShare(): ModelQuery<M> {
    return this.#with({ lock: 'share' })
  }

  /** Runs on another connection. Its models save there, and load their relations there. */
  on(connection: string): ModelQuery<M> {
    return this.#with({ connection })
  }

  get(): Promise<M[]> {
    return fetchModels(this[QUERY_STATE]) as Promise<M[]>
  }

  /** By the query's order, or else by key. */
  async first(): Promise<M | undefined> {
    const { orders, ranking, definition, limit = 1 } = this[QUERY_STATE]
    const query = orders.length > 0 || ranking ? this : this.orderBy(definition.key.property)
    return (await query.limit(Math.min(limit, 1)).get())[0]
  }

  /** @throws 404 Not found. */
  async firstOrFail(): Promise<M> {
    return this.#found(await this.first())
  }

  /** A key that the column cannot hold finds nothing. `undefined` is an error. */
  async find(key: ModelKey): Promise<M | undefined> {
    return (await this.#whereKey('=', key).get())[0]
  }

  /** @throws 404 Not found. */
  async findOrFail(key: ModelKey): Promise<M> {
    return this.#found(await this.find(key))
  }

  /** In the order of the keys, each once, without those that are missing. */
  async findMany(keys: readonly ModelKey[]): Promise<M[]> {
    const { key } = this[QUERY_STATE].definition
    const wanted = distinctKeys(key, keys)
    const found = new Map<string, M>()
    for (const chunk of inChunks([...wanted.values()])) {
      for (const model of await this.#whereKey('in', chunk).get())
        found.set(identity(key.operand(valuesOf(model)[key.property])!), model)
    }
    return [...wanted.keys()].flatMap((id) => found.get(id) ?? [])
  }

  async pluck<Name extends ColumnName<M>>(name: Name): Promise<Attributes<M>[Name][]> {
    const field = this[QUERY_STATE].definition.field(name)
    const state = { ...this[QUERY_STATE], fields: [field], added: [], includes: new Map() }
    const rows = await (await selectOf(state, sourceOf(state))).execute()
    return rows.map((row) => field.decode(row[field.property]) as Attributes<M>[Name])
  }

  async exists(): Promise<boolean> {
    return (await this.limit(Math.min(this[QUERY_STATE].limit ?? 1, 1)).count()) > 0
  }

  async count(): Promise<number> {
    return Number(await this.#aggregate('count', this[QUERY_STATE].definition.key))
  }

  /** Of the column's own type, and exact for decimals. Zero if there are no rows. */
  async sum<Name extends ColumnName<M>>(name: Name): Promise<NonNullable<Attributes<M>[Name]>> {
    const field = this.#numeric(name)
    if (field.type.kind !== 'decimal' || sourceOf(this[QUERY_STATE]).db.dialect !== 'sqlite')
      return field.decode((await this.#aggregate('sum', field)) ?? 0) as never
    // SQLite would add them as doubles.
    let sum = '0'
    for (const value of await this.pluck(name))
      if (value !== null) sum = addDecimals(sum, field.operand(value) as string)
    return field.decode(sum) as never
  }

  async avg(name: ColumnName<M>): Promise<number | null> {
    const average = await this.#aggregate('avg', this.#numeric(name))
    return average === null ? null : Number(average)
  }

  min<Name extends ColumnName<M>>(name: Name): Promise<Attributes<M>[Name] | null> {
    return this.#extreme(name, 'asc')
  }

  max<Name extends ColumnName<M>>(name: Name): Promise<Attributes<M>[Name] | null> {
    return this.#extreme(name, 'desc')
  }

  /**
   * One page, with the total. The key breaks ties in the order.
   * @throws 400 The page is not valid.
   */
  paginate(options: PageOptions = {}): Promise<Page<M>> {
    return numberedPage(options, {
      count: () => this.#with({ limit: undefined, offset: undefined }).count(),
      rows: (limit, offset) => this.#with({ limit, offset }).get(),
    })
  }

  /**
   * The models after a cursor. Each comes once, whatever is written between pages.
   * @throws 400 The page is not valid.
   */
  async cursorPaginate(options: CursorOptions = {}): Promise<CursorPage<M>> {
    const state = this[QUERY_STATE]
    const source = sourceOf(state)
    const keys = orderOf(state, source, true)
    const select = (await prepare(state, source)).select(selections(state, source)) as Select
    const page = await keysetPage(ordered(select, keys), keys, source.db.dialect, options)
    return { ...page, data: (await toModels(state, page.data)) as M[] }
  }

  /** All models in lists, a query for each. It holds no connection between them, so the loop may write. */
  async *chunk(size = 1000): AsyncGenerator<M[]> {
    assertShape(BATCH_SIZE, size, 'chunk size')
    this.#assertUnlimited('chunk')
    let cursor: string | null | undefined
    do {
      const { data, meta } = await this.cursorPaginate({ cursor, perPage: size, maxPerPage: size })
      if (data.length > 0) yield data
      cursor = meta.nextCursor
    } while (cursor)
  }

  /** All models one by one, with `size` of them in memory at a time. */
  async *stream(size = 1000): AsyncGenerator<M> {
    assertShape(BATCH_SIZE, size, 'stream size')
    const state = this[QUERY_STATE]
    const source = sourceOf(state)
    // A transaction's connection cannot stream, and would fetch every row at once.
    if (source.db.inTransaction && (state.limit ?? state.offset) === undefined) {
      for await (const models of this.chunk(size)) yield* models
      return
    }
    let rows: Row[] = []
    for await (const row of (await selectOf(state, source)).stream(size)) {
      if (rows.push(row) < size) continue
      yield* (await toModels(state, rows)) as M[]
      rows = []
    }
    yield* (await toModels(state, rows)) as M[]
  }

  /** Writes to every matching row, guarded columns too, and sends no events. @returns how many. */
  async update(values: {
    [Name in ColumnName<M>]?: Attributes<M>[Name] | ModelExpression<M, unknown> | undefined
  }): Promise<number> {
    return writeRows(this[QUERY_STATE], assignments(this[QUERY_STATE], values))
  }

  async increment(name: ColumnName<M>, by: ModelKey = 1): Promise<number> {
    return incrementRows(this[QUERY_STATE], this[QUERY_STATE].definition.field(name), by, 1)
  }

  async decrement(name: ColumnName<M>, by: ModelKey = 1): Promise<number> {
    return incrementRows(this[QUERY_STATE], this[QUERY_STATE].definition.field(name), by, -1)
  }

  /** A soft delete, if the model has those. It sends no events. @returns how many rows. */
  delete(): Promise<number> {
    const { softDeletes } = this[QUERY_STATE].definition.options
    return softDeletes ? this.update({ deletedAt: new Date() } as never) : this.forceDelete()
  }

  forceDelete(): Promise<number> {
    return writeRows(this[QUERY_STATE])
  }

  async restore(): Promise<number> {
    return this.onlyTrashed().update({ deletedAt: null } as never)
  }

  #with<Result extends AnyModel = M>(changes: Partial<QueryState>): ModelQuery<Result> {
    return new ModelQuery({ ...this[QUERY_STATE], ...changes })
  }

  #where(condition: Condition): ModelQuery<M> {
    return this.#with({ conditions: [...this[QUERY_STATE].conditions, condition] })
  }

  #whereKey(operator: string, value: unknown): ModelQuery<M> {
    return this.#where((source) => compare(source, source.definition.key, operator, value))
  }

  #add<Result extends AnyModel>(
    name: string,
    type: Column,
    value: (source: Source) => Expression<unknown>,
  ): ModelQuery<Result> {
    const { definition, added } = this[QUERY_STATE]
    if (
      !/^[A-Za-z_]\w{0,62}$/.test(name) ||
      name in definition.target.prototype ||
      definition.findField(name)
    )
      throw invalidQuery(
        `a value cannot be added to ${definition.name} as ${JSON.stringify(name)}`,
        'Choose a plain name that is free.',
      )
    const others = added.filter(([field]) => field.property !== name)
    return this.#with({ added: [...others, [new Field(definition.name, name, type), value]] })
  }

  #related(
    name: string,
    constraint: ((query: never) => unknown) | undefined,
  ): (source: Source) => Select {
    const relation = this[QUERY_STATE].definition.relation(name)
    const state = stateAfter(relatedState(relation), constraint)
    return (source) => correlated(source, relation, state)
  }

  #pivotField(name: string): Field {
    const { through, definition } = this[QUERY_STATE]
    const fields = through?.pivot?.fields ?? []
    const field = fields.find(({ property }) => property === name)
    if (field) return field
    throw unknownName(
      `The pivot of ${definition.name}`,
      'column',
      name,
      fields.map(({ property }) => property),
    )
  }

  #numeric(name: string): Field {
    const field = this[QUERY_STATE].definition.field(name)
    if (['integer', 'bigint', 'float', 'decimal'].includes(field.type.kind)) return field
    throw invalidQuery(`${field.label} is not a number`, 'Name a numeric column.')
  }

  async #aggregate(fn: 'count' | 'sum' | 'avg', field: Field): Promise<unknown> {
    const state = this[QUERY_STATE]
    const source = sourceOf(state)
    let rows = (await prepare(state, source)).select(
      sql`${reference(source, field)}`.as('value'),
    ) as Select
    if ((state.limit ?? state.offset) !== undefined)
      rows = limited(ordered(rows, orderOf(state, source)), state)
    // MySQL averages exact numbers to four more places only.
    const value = sql.raw(fn === 'avg' ? 'avg(value * 1e0)' : `${fn}(value)`)
    return (
      await source.db
        .selectFrom(rows.as('matching'))
        .select(value.as('result'))
        .executeTakeFirstOrThrow()
    ).result
  }

  async #extreme<Name extends ColumnName<M>>(
    name: Name,
    direction: Direction,
  ): Promise<Attributes<M>[Name] | null> {
    this.#assertUnlimited(direction === 'asc' ? 'min' : 'max')
    const query = this.#with({ orders: [] }).where(name, '!=', null).orderBy(name, direction)
    return (await query.limit(1).pluck(name))[0] ?? null
  }

  #found(model: M | undefined): M {
    if (!model) throw new ModelNotFoundError(this[QUERY_STATE].definition.name)
    return model
  }

  #assertUnlimited(method: string): void {
    const { limit, offset } = this[QUERY_STATE]
    if ((limit ?? offset) !== undefined)
      throw invalidQuery(`${method}() takes no limit or offset`, 'Narrow it with where().')
  }

  #assertSoftDeletes(): void {
    const { name, options } = this[QUERY_STATE].definition
    if (!options.softDeletes)
      throw invalidQuery(`${name} has no soft deletes`, 'Give it { softDeletes: true }.')
  }
}

const countOf = (rows: Select): Expression<unknown> =>
  sql`${rows.select(sql`count(*)`.as('count'))}`

/** The keys that the column can hold, by their identity. */
export function distinctKeys(key: Field, keys: readonly unknown[]): Map<string, unknown> {
  assertShape(shape.custom('a list', Array.isArray), keys, 'keys')
  const distinct = new Map<string, unknown>()
  for (const value of keys) {
    const stored = key.operand(value)
    if (stored !== undefined) distinct.set(identity(stored), value)
  }
  return distinct
}

function include(
  state: QueryState,
  path: readonly string[],
  constraint: ModelScope<AnyModel> | undefined,
): QueryState {
  if (path.length > MAX_DEPTH)
    throw invalidQuery(`with() goes ${MAX_DEPTH} relations deep at most`, 'Shorten the path.')
  const [name, ...rest] = path as [string, ...string[]]
  const before = state.includes.get(name) ?? relatedState(state.definition.relation(name))
  const after = rest.length > 0 ? include(before, rest, constraint) : stateAfter(before, constraint)
  return { ...state, includes: new Map(state.includes).set(name, after) }
}
