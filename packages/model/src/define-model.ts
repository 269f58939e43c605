import { assertShape, shape } from '@tenonjs/support'
import { column, Column } from './columns/column.js'
import { tables, type ModelOptions } from './definition.js'
import { invalidModel } from './errors.js'
import { snakeCase } from './field.js'
import { cachedTables } from './model-cache.js'
import { stateOf } from './model-state.js'
import { Model } from './model.js'
import type { AnyModel, Columns, ValuesOf } from './types.js'

type Time<Value> = Column<Value, 'optional' | 'guarded'>

/** The declared columns, and those that the options add. */
export type AllColumns<C extends Columns, Options> = C &
  Omit<
    (Options extends { timestamps: true }
      ? { createdAt: Time<Date>; updatedAt: Time<Date> }
      : unknown) &
      (Options extends { softDeletes: true } ? { deletedAt: Time<Date | null> } : unknown),
    keyof C
  > extends infer All extends Columns
  ? All
  : never

type AppendsOf<Options> = Options extends { appends: readonly (infer Name extends string)[] }
  ? Name
  : never

/** The class that `model()` gives, for a model to extend. */
export type ModelBase<C extends Columns, Appends extends string> = Omit<typeof Model, 'prototype'> &
  (new () => Model<C, Appends> & ValuesOf<C>)

const NAME = /^[\p{L}_][\p{L}\p{N}_$-]*$/u
const OPTIONS = shape.object({
  timestamps: shape.boolean(),
  softDeletes: shape.boolean(),
  cache: shape.positiveDuration(),
  connection: shape.string(),
  appends: shape.list(shape.string()),
  searchable: shape.union(
    shape.list(shape.string()),
    shape.record(shape.integer({ min: 1, max: 10 })),
  ),
})

/**
 * Makes the parent class of a model. Its property types follow from the columns.
 *
 * @example class Post extends model('posts', { id: column.id(), title: column.string() }) {}
 */
export function model<C extends Columns, const Options extends ModelOptions = {}>(
  table: string,
  columns: C,
  options?: Options,
): ModelBase<AllColumns<C, Options>, AppendsOf<Options>> {
  assertShape(shape.string(), table, 'table name')
  assertShape(OPTIONS, options ?? {}, `options of the model of "${table}"`)
  const isColumn = shape.custom(
    'a column, such as column.string()',
    (value) => value instanceof Column,
  )
  assertShape(shape.record(isColumn), columns, `columns of "${table}"`)
  const all: Record<string, Column> = { ...columns }
  const time = column.datetime().guarded()
  if (options?.timestamps) for (const name of ['createdAt', 'updatedAt']) all[name] ??= time
  if (options?.softDeletes) all.deletedAt ??= time.nullable()
  assertColumns(table, all)

  class Base extends Model {}
  tables.set(Base, { name: table, columns: all, options: options ?? {} })
  if (options?.cache) cachedTables.add(table)
  // Accessors keep hidden values out of spreads, Object.keys() and logs.
  for (const [name, { settings }] of Object.entries(all)) {
    if (!settings.hidden) continue
    Object.defineProperty(Base.prototype, name, {
      get(this: AnyModel): unknown {
        return stateOf(this).hidden?.[name]
      },
      set(this: AnyModel, value: unknown) {
        ;(stateOf(this).hidden ??= {})[name] = value
      },
    })
  }
  return Base as never
}

function assertColumns(table: string, columns: Columns): void {
  const refuse = (problem: string, hint: string): never => {
    throw invalidModel(`the model of ${JSON.stringify(table)} ${problem}`, hint)
  }
  const parts = table.split('.')
  if (parts.length > 2 || !parts.every((part) => NAME.test(part)))
    refuse(
      'has no usable table name',
      'Use letters, digits and underscores, after a schema if it has one.',
    )
  const keys = Object.values(columns).filter(({ settings }) => settings.primary).length
  if (keys > 1)
    refuse('has several keys', 'Mark one column with primary(). Use Kysely for a composite key.')
  if (keys === 0 && !columns.id)
    refuse('has no key', 'Add id: column.id(), or mark a column with primary().')
  const names = new Set<string>()
  for (const [property, { settings }] of Object.entries(columns)) {
    const name = settings.name ?? snakeCase(property)
    if (property in Model.prototype || property === 'pivot')
      refuse(
        `has a column "${property}", which is a member of every model`,
        `Call it something else, with named('${name}').`,
      )
    if (!NAME.test(name) || names.has(name))
      refuse(
        `cannot use the column name ${JSON.stringify(name)}`,
        'Give each column a plain name of its own.',
      )
    names.add(name)
  }
}
