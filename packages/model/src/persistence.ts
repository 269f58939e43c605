import { onRollback } from '@tenonjs/database/internal'
import { definitionOf, type Definition } from './definition.js'
import { invalidQuery, invalidValue, ModelNotFoundError } from './errors.js'
import { fire } from './events.js'
import type { Field } from './field.js'
import { hasChanged, originalValue, stateOf, valuesOf } from './model-state.js'
import type { Source } from './query/conditions.js'
import { ModelQuery, startState } from './query/query.js'
import { sourceOf, type QueryState } from './query/select.js'
import { insertRow, keyChanged, touch, writeRow, type Assignments } from './query/writes.js'
import type { AnyModel, Row } from './types.js'

export function stateFor(model: AnyModel): QueryState {
  return { ...startState(definitionOf(model.constructor)), connection: stateOf(model).connection }
}

/** The key that the model is stored under. */
export function storedKey(model: AnyModel): unknown {
  const { key, name } = definitionOf(model.constructor)
  if (!stateOf(model).row)
    throw invalidQuery(`this ${name} is not in the database`, 'Call save() first.')
  return originalValue(model, key)
}

/** A query for the model's own row, whatever its scopes say. */
export function ownRow<M extends AnyModel>(model: M): ModelQuery<M> {
  const state = stateFor(model)
  const query = new ModelQuery(state).withoutScopes().withTrashed()
  return query.where(
    state.definition.key.property,
    '=',
    storedKey(model),
  ) as unknown as ModelQuery<M>
}

/** Fills a new row's defaults and times into `values`, and encodes it. */
export function newRow(definition: Definition, values: Row): Assignments {
  if (definition.options.timestamps) {
    values.createdAt ??= new Date()
    values.updatedAt ??= new Date(values.createdAt as Date)
  }
  const row = new Map<Field, unknown>()
  for (const field of definition.fields) {
    const { nullable, generated } = field.settings
    const value = values[field.property]
    if (value !== undefined) row.set(field, field.encode(value))
    else if (!nullable && !generated && field !== definition.key) throw missingValue(field)
  }
  return row
}

function missingValue(field: Field): Error {
  const error = invalidValue(field.label, field.type.expected, undefined)
  error.message += field.settings.guarded
    ? '\n  It is guarded, so set it by assignment or with forceCreate().'
    : '\n  Give it a value, or declare it with nullable(), default() or generated().'
  return error
}

export function fillDefaults(definition: Definition, values: Row): void {
  for (const { property, settings } of definition.fields)
    if (values[property] === undefined && settings.default) values[property] = settings.default()
}

/** After a rollback the model must know that its changes are unsaved, or a retry would skip them. */
function rememberForRollback(model: AnyModel, { db }: Source, filled: readonly Field[]): void {
  if (!db.inTransaction) return
  const { row } = stateOf(model)
  const before = filled.map(({ property }) => [property, valuesOf(model)[property]])
  onRollback(db, () => {
    stateOf(model).row = row
    Object.assign(model, Object.fromEntries(before))
  })
}

export async function insertModel(model: AnyModel): Promise<void> {
  const source = sourceOf(stateFor(model))
  const { definition } = source
  const values = valuesOf(model)
  await fire(model, 'beforeCreate')
  rememberForRollback(
    model,
    source,
    definition.fields.filter(({ property }) => values[property] === undefined),
  )
  definition.hydrate(await insertRow(source, newRow(definition, values)), model)
  await fire(model, 'afterCreate')
}

export async function updateModel(model: AnyModel): Promise<void> {
  const { fields, key } = definitionOf(model.constructor)
  if (!fields.some((field) => hasChanged(model, field))) return
  await fire(model, 'beforeUpdate')
  const changed = fields.filter((field) => hasChanged(model, field))
  if (changed.includes(key)) throw keyChanged(key)
  await writeColumns(
    model,
    new Map(changed.map((field) => [field, field.encode(valuesOf(model)[field.property])])),
  )
  await fire(model, 'afterUpdate')
}

/** Writes some columns of the model's row, and takes them as its saved state. */
export async function writeColumns(model: AnyModel, values: Map<Field, unknown>): Promise<void> {
  if (values.size === 0) return
  const source = sourceOf(stateFor(model))
  touch(source.definition, values)
  const filled = [...values.keys()].filter((field) => !hasChanged(model, field))
  rememberForRollback(model, source, filled)
  if (!(await writeRow(source, storedKey(model), values)))
    throw new ModelNotFoundError(source.definition.name)
  const row = { ...stateOf(model).row }
  for (const [field, stored] of values) row[field.property] = stored
  stateOf(model).row = row
  for (const field of filled) valuesOf(model)[field.property] = originalValue(model, field)
}

export async function deleteModel(model: AnyModel): Promise<void> {
  const source = sourceOf(stateFor(model))
  rememberForRollback(model, source, [])
  await writeRow(source, storedKey(model))
  stateOf(model).row = undefined
}

/** Takes some columns from a newer copy of the model, and keeps its other unsaved changes. */
export function adopt(model: AnyModel, newer: AnyModel, fields: readonly Field[]): void {
  rememberForRollback(model, sourceOf(stateFor(model)), fields)
  const row = { ...stateOf(model).row }
  for (const { property } of fields) {
    row[property] = stateOf(newer).row![property]
    valuesOf(model)[property] = valuesOf(newer)[property]
  }
  stateOf(model).row = row
}
