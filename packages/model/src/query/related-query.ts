import { identity } from '../columns/column-types.js'
import { definitionOf, type Relation } from '../definition.js'
import { invalidQuery, invalidValue, unknownName } from '../errors.js'
import type { Field } from '../field.js'
import { stateOf, valuesOf } from '../model-state.js'
import type { AnyModel, Changes, ModelInput, ModelKey, Row, Untyped } from '../types.js'
import { compare, type Source } from './conditions.js'
import { ModelQuery, QUERY_STATE, relatedState, startState } from './query.js'
import { inChunks, pivotOf, sourceOf } from './select.js'

type Target<M> = M | ModelKey

interface Saveable extends AnyModel {
  fill(values: Row): this
  save(): Promise<this>
}

/** The rows of one model's relation: a query, and ways to add to them. */
export class RelatedQuery<M extends AnyModel> extends ModelQuery<M> {
  readonly #parent: AnyModel
  readonly #relation: Relation
  readonly #value: unknown

  constructor(parent: AnyModel, relation: Relation) {
    const value = valuesOf(parent)[relation.local.property]
    const { pivot, remote } = relation
    const belongs = (source: Source): ReturnType<typeof compare> =>
      compare(
        pivot ? pivotOf(source) : source,
        pivot?.parent ?? remote,
        'in',
        value === null ? [] : [value],
      )
    super({
      ...relatedState(relation),
      connection: stateOf(parent).connection,
      conditions: [belongs],
    })
    this.#parent = parent
    this.#relation = relation
    this.#value = value
  }

  /** Creates a related model, and links it to this one. */
  async create<Values>(values: Changes<ModelInput<M>> | Untyped<Values>, pivot?: Row): Promise<M> {
    const { kind, target, remote, name } = this.#relation
    if (kind === 'belongsTo')
      throw invalidQuery(
        `cannot create through ${name}`,
        `Create the ${target.name}, and assign it.`,
      )
    const model = (new target.target() as Saveable).fill(values as Row)
    stateOf(model).connection = this[QUERY_STATE].connection
    if (kind === 'belongsToMany')
      await this.#db.transaction(async () => this.attach((await model.save()) as never, pivot))
    else await Object.assign(model, { [remote.property]: this.#value }).save()
    delete stateOf(this.#parent).relations?.[name]
    return model as AnyModel as M
  }

  /** Links models or keys. A link that exists stays, and takes the given pivot values. */
  async attach(targets: Target<M> | readonly Target<M>[], pivot: Row = {}): Promise<void> {
    const { table, parent, related, fields } = this.#pivot
    const wanted = this.#keys(targets)
    const given = this.#pivotValues(pivot)
    const defaults = fields.flatMap((field) =>
      field.settings.default ? [[field.name, field.encode(field.settings.default())]] : [],
    )
    await this.#change(async () => {
      const linked = await this.#linked()
      const fresh = [...wanted].filter(([id]) => !linked.has(id))
      for (const chunk of inChunks(fresh, 500)) {
        const rows = chunk.map(([, key]) => ({
          ...(Object.fromEntries(defaults) as Row),
          ...given,
          [parent.name]: parent.encode(this.#value),
          [related.name]: related.encode(key),
        }))
        await this.#db.insertInto(table).values(rows).execute()
      }
      if (Object.keys(given).length === 0) return
      for (const chunk of inChunks(
        [...wanted].filter(([id]) => linked.has(id)).map(([, key]) => key),
      ))
        await this.#db
          .updateTable(table)
          .set(given)
          .where(this.#own)
          .where(this.#among(chunk))
          .execute()
    })
  }

  /** Unlinks models or keys. `sync([])` unlinks all. */
  async detach(targets: Target<M> | readonly Target<M>[]): Promise<void> {
    const keys = [...this.#keys(targets).values()]
    await this.#change(async () => {
      for (const chunk of inChunks(keys))
        await this.#db
          .deleteFrom(this.#pivot.table)
          .where(this.#own)
          .where(this.#among(chunk))
          .execute()
    })
  }

  /** Makes these the only links. */
  async sync(targets: readonly Target<M>[], pivot?: Row): Promise<void> {
    const wanted = this.#keys(targets)
    await this.#change(async () => {
      const surplus = [...(await this.#linked())].filter(([id]) => !wanted.has(id))
      await this.detach(surplus.map(([, key]) => key as ModelKey))
      await this.attach(targets, pivot)
    })
  }

  get #db(): Source['db'] {
    return sourceOf(this[QUERY_STATE]).db
  }

  get #pivot(): NonNullable<Relation['pivot']> {
    const { pivot, name } = this.#relation
    if (!pivot)
      throw invalidQuery(`${name} is not a many-to-many relation`, 'Set the foreign key instead.')
    return pivot
  }

  get #own(): ReturnType<typeof compare> {
    return compare({ db: this.#db, alias: this.#pivot.table }, this.#pivot.parent, '=', this.#value)
  }

  #among(keys: unknown[]): ReturnType<typeof compare> {
    return compare({ db: this.#db, alias: this.#pivot.table }, this.#pivot.related, 'in', keys)
  }

  /** Locks the parent's row, so that concurrent changes of its links take turns. */
  async #change(work: () => Promise<void>): Promise<void> {
    const parent = {
      ...startState(definitionOf(this.#parent.constructor)),
      connection: this[QUERY_STATE].connection,
    }
    const key = this.#relation.local.property
    await this.#db.transaction(async () => {
      await new ModelQuery(parent)
        .withoutScopes()
        .withTrashed()
        .where(key, '=', this.#value)
        .forUpdate()
        .pluck(key)
      await work()
    })
    delete stateOf(this.#parent).relations?.[this.#relation.name]
  }

  async #linked(): Promise<Map<string, unknown>> {
    const { table, related } = this.#pivot
    const select = this.#db.selectFrom(table).select(`${related.name} as id`).where(this.#own)
    // A plain read on MySQL may see an older snapshot.
    const rows = await (this.#db.dialect === 'mysql' ? select.forUpdate() : select).execute()
    return this.#keys(rows.map((row) => related.decode(row.id)))
  }

  #keys(targets: unknown): Map<string, unknown> {
    const { target, remote } = this.#relation
    const { related } = this.#pivot
    return new Map(
      [targets].flat().map((one) => {
        const key = one instanceof target.target ? valuesOf(one)[remote.property] : one
        if (key === null) throw invalidValue(related.label, related.type.expected, key)
        return [identity(related.encode(key)), key]
      }),
    )
  }

  #pivotValues(values: Row): Row {
    const { table, fields } = this.#pivot
    const fieldOf = (name: string): Field => {
      const field = fields.find(({ property }) => property === name)
      if (!field)
        throw unknownName(
          table,
          'column',
          name,
          fields.map(({ property }) => property),
        )
      return field
    }
    return Object.fromEntries(
      Object.entries(values).map(([name, value]) => [
        fieldOf(name).name,
        fieldOf(name).encode(value),
      ]),
    )
  }
}
