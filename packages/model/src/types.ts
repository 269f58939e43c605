import type { Expression } from 'kysely'
import type { Column } from './columns/column.js'

export type Row = Record<string, unknown>
export type Columns = Readonly<Record<string, Column>>

/** What every model has, as far as types and queries need to know. */
export interface AnyModel {
  /** Only for the type checker. */
  readonly $model: { readonly columns: Columns; readonly appends: string }
}

export type ModelClass<M extends AnyModel = AnyModel> = new () => M

type ColumnsOf<M extends AnyModel> = M['$model']['columns']

export type ValuesOf<C extends Columns> = {
  -readonly [Name in keyof C]: C[Name]['$types']['value']
}

type Flagged<C extends Columns, Flag> = {
  [Name in keyof C]: Flag extends C[Name]['$types']['flags'] ? Name : never
}[keyof C]

/** A model's columns and their values. */
export type Attributes<M extends AnyModel> = ValuesOf<ColumnsOf<M>>

export type ColumnName<M extends AnyModel> = keyof ColumnsOf<M> & string

export type Changes<T> = { [Name in keyof T]?: T[Name] | undefined }

type Loosen<T, Optional> = Omit<T, Optional & keyof T> & Changes<Pick<T, Optional & keyof T>>

/** What `forceCreate` takes. */
export type NewAttributes<M extends AnyModel> = Loosen<
  Attributes<M>,
  Flagged<ColumnsOf<M>, 'optional'>
>

/** What `create` takes: no hidden or guarded column. */
export type ModelInput<M extends AnyModel> = Omit<
  NewAttributes<M>,
  Flagged<ColumnsOf<M>, 'guarded'>
>

/** Admits a record of unknown fields, such as a request's, and no object literal. */
export type Untyped<Values> = Values & (string extends keyof Values ? unknown : never)

export type ModelKey = string | number | bigint

/** The right side of a condition. Numbers may come as text. */
export type Operand<Value> =
  | Value
  | (Value extends number | bigint ? string | number : Value extends Date ? string : never)
  | null
  | Expression<unknown>

export type RelationName<M> = {
  [Name in keyof M]-?: 0 extends 1 & M[Name]
    ? never
    : NonNullable<M[Name]> extends AnyModel | readonly AnyModel[]
      ? Name
      : never
}[keyof M] &
  string

/** A relation, or a dotted path that starts with one. */
export type RelationPath<M> = RelationName<M> | `${RelationName<M>}.${string}`

export type Related<M, Name extends keyof M> = Extract<
  NonNullable<M[Name]> extends readonly (infer Item)[] ? Item : M[Name],
  AnyModel
>

/** Values that a query adds to its models, such as counts. */
export type WithValues<Values> = Values & { readonly $values: Values }

type JsonValue<Value> = Value extends bigint | Uint8Array ? string : Value

type RelationJson<Value> = Value extends readonly (infer Item)[]
  ? RelationJson<Item>[]
  : Value extends AnyModel
    ? ModelJson<Value>
    : Value

type Visible<M extends AnyModel> = Omit<Attributes<M>, Flagged<ColumnsOf<M>, 'hidden'>> &
  Pick<M, M['$model']['appends'] & keyof M> &
  (M extends { readonly $values: infer Values } ? Values : unknown)

/** A model as `toJSON` gives it: no hidden column, and the relations that were loaded. */
export type ModelJson<M extends AnyModel> = {
  [Name in keyof Visible<M>]: JsonValue<Visible<M>[Name]>
} & { [Name in RelationName<M>]?: RelationJson<M[Name]> }
