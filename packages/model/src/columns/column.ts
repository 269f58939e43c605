import { randomUUID } from 'node:crypto'
import { assertShape, shape } from '@tenonjs/support'
import * as types from './column-types.js'

/** Turns a column's value into one of your own, and back. Neither is called for `null`. */
export interface Cast<Inner, Outer> {
  get(value: Inner): Outer
  set(value: Outer): Inner
}

export interface ColumnSettings {
  readonly type: types.ColumnType
  readonly name?: string
  readonly nullable?: boolean
  readonly hidden?: boolean
  readonly guarded?: boolean
  readonly primary?: boolean
  readonly generated?: boolean
  readonly default?: () => unknown
}

type Flag = 'optional' | 'hidden' | 'guarded'

/** One column of a model. Each method returns a changed copy. */
export class Column<Value = unknown, Flags extends Flag = Flag> {
  /** Only for the type checker. */
  declare readonly $types: { readonly value: Value; readonly flags: Flags }

  /** @internal */
  readonly settings: ColumnSettings

  /** @internal */
  constructor(settings: ColumnSettings) {
    this.settings = settings
  }

  nullable(): Column<Value | null, Flags | 'optional'> {
    return this.#with({ nullable: true })
  }

  /** For a new model that is given none. A function is called each time. */
  default(value: Value | (() => Value)): Column<Value, Flags | 'optional'> {
    const { type } = this.settings
    // Through the column's type, so that no two models share one object.
    const copy = (): unknown => (value === null ? null : (type.decode(type.encode(value)) ?? value))
    return this.#with({ default: typeof value === 'function' ? (value as () => Value) : copy })
  }

  /** The database fills it when an insert leaves it out. */
  generated(): Column<Value, Flags | 'optional'> {
    return this.#with({ generated: true })
  }

  /** Left out of JSON, and guarded. */
  hidden(): Column<Value, Flags | 'hidden' | 'guarded'> {
    return this.#with({ hidden: true, guarded: true })
  }

  /** `create`, `fill` and `update` ignore it, so that a request cannot set it. */
  guarded(): Column<Value, Flags | 'guarded'> {
    return this.#with({ guarded: true })
  }

  /** The model's key, in place of `id`. */
  primary(): Column<Value, Flags> {
    return this.#with({ primary: true })
  }

  /** Its name in the table, if that is not the property's in snake case. */
  named(name: string): Column<Value, Flags> {
    assertShape(shape.string(), name, 'column name')
    return this.#with({ name })
  }

  /** Gives the property a type of your own, such as a value object. Conditions take that type too. */
  cast<Outer>(cast: Cast<NonNullable<Value>, Outer>): Column<Outer | Extract<Value, null>, Flags> {
    assertShape(shape.methods('get', 'set'), cast, 'cast')
    const { type, default: inner } = this.settings
    const get = (value: unknown): unknown => (value == null ? value : cast.get(value as never))
    return this.#with({
      default: inner && (() => get(inner())),
      type: {
        ...type,
        encode: (value, comparing) => type.encode(cast.set(value as Outer), comparing),
        decode: (raw) => get(type.decode(raw)),
      },
    })
  }

  #with<V, F extends Flag>(changes: Partial<ColumnSettings>): Column<V, F> {
    return new Column({ ...this.settings, ...changes })
  }
}

const of = <Value>(type: types.ColumnType): Column<Value, never> => new Column({ type })

/** The kinds of column. Each has the same JavaScript value on every database. */
export const column = {
  /** A key that the database counts up. */
  id: (): Column<number, 'optional' | 'guarded'> =>
    of<number>(types.INTEGER_TYPE).primary().generated().guarded(),
  string: (): Column<string, never> => of(types.STRING),
  integer: (): Column<number, never> => of(types.INTEGER_TYPE),
  /** A `bigint`, and text in JSON. */
  bigint: (): Column<bigint, never> => of(types.BIGINT),
  float: (): Column<number, never> => of(types.FLOAT),
  /** Exact digits, as text. With a `scale` it always has that many places, and more are refused. */
  decimal(options: { readonly scale?: number } = {}): Column<string, never> {
    const scale = shape.integer({ min: 0, max: 30 })
    assertShape(shape.object({ scale }), options, 'column.decimal() options')
    return of(types.decimalType(options.scale))
  },
  boolean: (): Column<boolean, never> => of(types.BOOLEAN),
  /** A day with no time or zone: `'2026-01-31'`. */
  date: (): Column<string, never> => of(types.DAY),
  datetime: (): Column<Date, never> => of(types.DATETIME),
  json: <Value = unknown>(): Column<Value, never> => of(types.JSON_TYPE),
  /** A `Buffer`, and base64 text in JSON. */
  bytes: (): Column<Buffer, never> => of(types.BYTES),
  enum<const Value extends string>(values: readonly Value[]): Column<Value, never> {
    assertShape(shape.list(shape.string()), values, 'values of column.enum()')
    return of(types.enumType(values))
  },
  uuid: (): Column<string, never> => of(types.UUID_TYPE),
  /** A key that is a new random UUID for each model. */
  uuidKey: (): Column<string, 'optional' | 'guarded'> =>
    of<string>(types.UUID_TYPE)
      .primary()
      .default(() => randomUUID())
      .guarded(),
}
