import { identity, type Stored } from './columns/column-types.js'
import type { Field } from './field.js'
import type { AnyModel, Row } from './types.js'

export const STATE: unique symbol = Symbol('model state')

/** What a model knows besides its values. */
export interface ModelState {
  /** The row as the driver gave it, by property. It is replaced and never changed. Unset until saved. */
  row: Row | undefined
  /** The connection that it came from, if that is not its class's own. */
  connection: string | undefined
  /** The values of hidden columns, which are no properties of the object itself. */
  hidden: Row | undefined
  /** Those that are loaded. A Map for each model would take four times the memory. */
  relations: Row | undefined
  /** The names of the values that a query added. */
  added: readonly string[] | undefined
}

export const stateOf = (model: AnyModel): ModelState =>
  (model as unknown as { [STATE](): ModelState })[STATE]()

export const valuesOf = (model: AnyModel): Row => model as unknown as Row

export function setRelation(model: AnyModel, name: string, value: unknown): void {
  ;(stateOf(model).relations ??= {})[name] = value
}

export function hasRelation(model: AnyModel, name: string): boolean {
  const { relations } = stateOf(model)
  return relations !== undefined && Object.hasOwn(relations, name)
}

/** The value that the row had when it was last read or written. */
export function originalValue(model: AnyModel, field: Field): unknown {
  const raw = stateOf(model).row?.[field.property]
  return raw === undefined ? undefined : field.decode(raw)
}

/** Compares encoded values, so that it sees a change inside a Date, JSON or a value object. */
export function hasChanged(model: AnyModel, field: Field): boolean {
  const value = valuesOf(model)[field.property]
  const original = originalValue(model, field)
  if (value === undefined || value === original) return false
  if (value === null || original == null) return true
  const [now, before] = [value, original].map((one) => field.type.encode(one))
  return now === undefined || identity(now) !== identity(before as Stored)
}
