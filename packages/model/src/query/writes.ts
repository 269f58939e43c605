import { sql } from '@tenonjs/database'
import type { Expression } from 'kysely'
import { addDecimals, fitsDouble } from '../columns/decimal.js'
import type { Definition } from '../definition.js'
import { invalidModel, invalidQuery, invalidValue } from '../errors.js'
import type { Field } from '../field.js'
import { cachedTables, evict } from '../model-cache.js'
import { currentRuntime, type Write } from '../runtime.js'
import type { Row } from '../types.js'
import { runCompiled } from './compiled-queries.js'
import {
  compare,
  eb,
  isExpression,
  reference,
  translate,
  type Predicate,
  type Source,
} from './conditions.js'
import {
  inChunks,
  limited,
  MAX_KEYS,
  ordered,
  orderOf,
  predicates,
  prepare,
  selection,
  sourceOf,
  type QueryState,
  type Selection,
} from './select.js'

/** Values to write, in their stored form or as SQL. */
export type Assignments = ReadonlyMap<Field, unknown>

const byName = (values: Assignments): Row =>
  Object.fromEntries([...values].map(([field, value]) => [field.name, value]))

function isWatched(definition: Definition): boolean {
  const { observers } = currentRuntime()
  return cachedTables.has(definition.table) || [...observers].some((one) => one.watches(definition))
}

/** Runs a write. Observers hear of it in the same transaction, and the cache once it is done. */
async function write(
  { db, definition }: Source,
  fields: Write['fields'],
  work: () => Promise<readonly unknown[]>,
  atomic = false,
): Promise<readonly unknown[]> {
  const observers = [...currentRuntime().observers].filter((one) => one.watches(definition))
  const observed = async (): Promise<readonly unknown[]> => {
    const keys = await work()
    for (const observer of observers) await observer.written({ db, definition, keys, fields })
    return keys
  }
  const keys = await (atomic || observers.length > 0 ? db.transaction(observed) : work())
  if (cachedTables.has(definition.table)) await evict({ db, definition, keys })
  return keys
}

/** SQLite turns the digits into a double, unless the column is declared as text. */
async function assertExact({ db, definition }: Source, values: Assignments): Promise<void> {
  if (db.dialect !== 'sqlite') return
  for (const [field, value] of values) {
    if (field.type.kind !== 'decimal' || typeof value !== 'string' || fitsDouble(value)) continue
    const { rows } = await sql<{
      type: string
    }>`select type from pragma_table_info(${definition.table})
      where name = ${field.name}`.execute(db)
    if (!rows[0] || /char|text|clob/i.test(rows[0].type)) continue
    const summary = `SQLite would keep only 15 digits of ${field.label}`
    throw invalidModel(summary, `Make "${field.name}" a text column there.`)
  }
}

/** @returns the row as it was stored. */
export async function insertRow(source: Source, values: Assignments): Promise<Row> {
  const { db, definition } = source
  const { key, table } = definition
  // A returning clause cannot name a schema.
  const place = { db, alias: table.split('.').at(-1)! }
  const columns = (): Selection[] => definition.fields.map((field) => selection(place, field))
  const names = [...values.keys()].map((field) => field.name)
  await assertExact(source, values)
  let row!: Row
  await write(source, undefined, async () => {
    const { rows, insertId } = await runCompiled(
      source,
      `insert ${names.join()}`,
      [...values.values()],
      (given) => {
        const insert = db
          .insertInto(table)
          .values(Object.fromEntries(names.map((name, index) => [name, given[index]])))
        return db.dialect === 'mysql' ? insert : insert.returning(columns())
      },
    )
    if (db.dialect === 'mysql') {
      const id = values.get(key) ?? insertId
      if (id === undefined)
        throw invalidModel(`MySQL gave ${key.label} no value`, 'Give the column a default().')
      // A locking read goes to the primary.
      const select = db.selectFrom(table).select(columns()).where(key.name, '=', id).forUpdate()
      row = await select.executeTakeFirstOrThrow()
    } else if (rows[0]) row = rows[0]
    else
      throw invalidQuery(
        `the database stored no ${definition.name}`,
        'A trigger or a rule of its table skipped the row.',
      )
    return [key.decode(row[key.property])]
  })
  return row
}

async function run(
  source: Source,
  values: Assignments | undefined,
  where: Predicate[],
): Promise<number> {
  const { db, definition } = source
  const condition = eb().and(where)
  if (!values) {
    const result = await db.deleteFrom(definition.table).where(condition).executeTakeFirstOrThrow()
    return Number(result.numDeletedRows)
  }
  await assertExact(source, values)
  const update = db.updateTable(definition.table).set(byName(values)).where(condition)
  return Number((await update.executeTakeFirstOrThrow()).numUpdatedRows)
}

/** Updates one row, or deletes it if there are no values. @returns whether it was there. */
export async function writeRow(
  source: Source,
  key: unknown,
  values?: Assignments,
): Promise<boolean> {
  const where = compare(source, source.definition.key, '=', key)
  const fields = values && [...values.keys()]
  const keys = await write(source, fields, async () =>
    (await run(source, values, [where])) ? [key] : [],
  )
  return keys.length > 0
}

/** Locks the matching rows, and reads their keys and any other columns. */
async function lockRows(state: QueryState, source: Source, fields: Field[] = []): Promise<Row[]> {
  const select = await prepare({ ...state, lock: 'update' }, source)
  const columns = [state.definition.key, ...fields].map((field) => selection(source, field))
  return limited(ordered(select, orderOf(state, source, true)), state)
    .select(columns)
    .execute()
}

/** Updates the rows of a query, or deletes them if there are no values. @returns how many. */
export async function writeRows(state: QueryState, values?: Assignments): Promise<number> {
  const source = sourceOf(state)
  const { definition, limit, offset, through, ranking } = state
  if ((limit ?? offset ?? through ?? ranking) === undefined && !isWatched(definition))
    return run(source, values, predicates(state, source))

  const { key } = definition
  const work = async (): Promise<unknown[]> => {
    const keys = [
      ...new Set((await lockRows(state, source)).map((row) => key.decode(row[key.property]))),
    ]
    for (const chunk of inChunks(keys))
      await run(source, values, [compare(source, key, 'in', chunk)])
    return keys
  }
  return (await write(source, values && [...values.keys()], work, true)).length
}

/** Encodes the values of a bulk update, and adds the time. */
export function assignments(state: QueryState, values: Row): Map<Field, unknown> {
  const { definition } = state
  const result = new Map<Field, unknown>()
  for (const [name, value] of Object.entries(values)) {
    const field = definition.field(name)
    if (value === undefined) continue
    if (field === definition.key) throw keyChanged(field)
    const isSql = isExpression(value) || typeof value === 'function'
    result.set(field, isSql ? translate(sourceOf(state), value) : field.encode(value))
  }
  return touch(definition, result)
}

export function touch(definition: Definition, values: Map<Field, unknown>): Map<Field, unknown> {
  const updatedAt = definition.options.timestamps && definition.field('updatedAt')
  if (updatedAt && values.size > 0 && !values.has(updatedAt)) values.set(updatedAt, new Date())
  return values
}

export function keyChanged(key: Field): Error {
  return invalidQuery(
    `${key.label} is the key, and cannot change`,
    'Create a new row, and delete this one.',
  )
}

/** Adds to a column in the database itself, so that no concurrent change is lost. */
export async function incrementRows(
  state: QueryState,
  field: Field,
  by: unknown,
  sign: 1 | -1,
): Promise<number> {
  const source = sourceOf(state)
  const { db, definition } = source
  const { kind } = field.type
  if (!['integer', 'bigint', 'float', 'decimal'].includes(kind) || field === definition.key)
    throw invalidQuery(
      `${field.label} cannot be counted up or down`,
      'Name a numeric column that is not the key.',
    )
  const amount = by === null ? undefined : field.encode(by)
  if (amount == null) throw invalidValue(`The step for ${field.label}`, field.type.expected, by)
  const valuesFor = (value: unknown): Assignments => touch(definition, new Map([[field, value]]))

  if (kind !== 'decimal' || db.dialect !== 'sqlite') {
    const step = field.type.parameter?.(amount, db.dialect) ?? amount
    const sum: Expression<unknown> = eb()(reference(source, field), sign > 0 ? '+' : '-', step)
    return writeRows(state, valuesFor(sum))
  }
  // SQLite would add them as doubles.
  const step = sign > 0 ? String(amount) : `-${String(amount)}`.replace('--', '')
  const work = async (): Promise<unknown[]> => {
    const keys = []
    for (const row of await lockRows(state, source, [field])) {
      const key = definition.key.decode(row[definition.key.property])
      const before = field.decode(row[field.property])
      const sum = before === null ? null : addDecimals(field.encode(before) as string, step)
      await run(source, valuesFor(sum), [compare(source, definition.key, '=', key)])
      keys.push(key)
    }
    return keys
  }
  return (await write(source, [field], work, true)).length
}

/** Inserts rows, and updates the columns `update` of each whose `by` columns are taken. */
export async function upsertRows(
  state: QueryState,
  rows: readonly Assignments[],
  by: readonly Field[],
  update: readonly Field[],
): Promise<void> {
  const source = sourceOf(state)
  const { db, definition } = source
  const set = (value: (name: string) => Expression<unknown>): Row =>
    Object.fromEntries((update.length > 0 ? update : by).map(({ name }) => [name, value(name)]))
  const work = async (): Promise<unknown[]> => {
    const keys = []
    // SQLite nests at most 1,000 conditions.
    for (const chunk of inChunks(
      rows,
      Math.min(200, Math.floor(MAX_KEYS / definition.fields.length)),
    )) {
      for (const row of chunk) await assertExact(source, row)
      const insert = db.insertInto(definition.table).values(chunk.map(byName))
      await (
        db.dialect === 'mysql'
          ? insert.onDuplicateKeyUpdate(
              set((name) => (update.length > 0 ? sql`values(${sql.ref(name)})` : sql.ref(name))),
            )
          : insert.onConflict((conflict) =>
              conflict
                .columns(by.map(({ name }) => name))
                .doUpdateSet(set((name) => sql.ref(`excluded.${name}`))),
            )
      ).execute()
      if (!isWatched(definition)) continue
      const same = (row: Assignments): Predicate =>
        eb().and(by.map((field) => eb()(reference(source, field), '=', row.get(field))))
      const written = {
        ...state,
        conditions: [() => eb().or(chunk.map(same))],
        scopes: new Map(),
        trashed: 'with' as const,
      }
      for (const row of await lockRows(written, source))
        keys.push(definition.key.decode(row[definition.key.property]))
    }
    return keys
  }
  await write(source, undefined, work, true)
}
