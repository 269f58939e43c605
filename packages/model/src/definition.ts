import { classChain, TenonError } from '@tenonjs/contracts'
import type { Duration } from '@tenonjs/support'
import { invalidModel, unknownName } from './errors.js'
import { Field, snakeCase } from './field.js'
import { hasRelation, setRelation, stateOf, valuesOf } from './model-state.js'
import { ownRelations, type RelationDeclaration } from './relations.js'
import type { AnyModel, Columns, ModelClass, Row } from './types.js'

export interface ModelOptions {
  /** Adds `createdAt` and `updatedAt`, and keeps them current. */
  readonly timestamps?: boolean
  /** Adds `deletedAt`. Deleting sets it, and queries leave such rows out. */
  readonly softDeletes?: boolean
  /** How long `findFromCache` keeps a row. It needs `@tenonjs/cache`. */
  readonly cache?: Duration
  /** A name from `database.connections`. */
  readonly connection?: string
  /** Getters to include in JSON. */
  readonly appends?: readonly string[]
  /** The properties that `@tenonjs/search` indexes, as a list or with a weight from 1 to 10 each. */
  readonly searchable?: readonly string[] | Readonly<Record<string, number>>
}

/** What `model()` was given. */
export interface Table {
  readonly name: string
  readonly columns: Columns
  readonly options: ModelOptions
}

/** A relation with its defaults filled in. A parent's `local` value equals the other side's `remote`. */
export interface Relation {
  readonly name: string
  readonly kind: RelationDeclaration['kind']
  readonly many: boolean
  readonly target: Definition
  readonly local: Field
  readonly remote: Field
  /** With a pivot table, `parent` holds the `local` value and `related` the `remote` one. */
  readonly pivot?: {
    readonly table: string
    readonly parent: Field
    readonly related: Field
    readonly fields: readonly Field[]
  }
}

/** The classes that `model()` made. */
export const tables: WeakMap<object, Table> = new WeakMap()
const definitions = new WeakMap<object, Definition>()

export function isModelClass(value: unknown): value is ModelClass {
  return (
    typeof value === 'function' && classChain(value as ModelClass).some((one) => tables.has(one))
  )
}

export function definitionOf(target: object): Definition {
  let definition = definitions.get(target)
  if (!definition) definitions.set(target, (definition = new Definition(target as ModelClass)))
  return definition
}

const camelCase = (name: string): string =>
  snakeCase(name).replaceAll(/_(.)/g, (_, letter: string) => letter.toUpperCase())

/** All that is known of one model class. It is made at first use, when its decorators have run. */
export class Definition {
  readonly name: string
  readonly table: string
  readonly options: ModelOptions
  readonly fields: readonly Field[]
  readonly key: Field
  readonly #columns: Columns
  readonly #byName = new Map<string, Field>()
  readonly #declared: Map<string, RelationDeclaration>
  readonly #relations = new Map<string, Relation>()

  constructor(readonly target: ModelClass) {
    if (!isModelClass(target))
      throw invalidModel(
        `${String(Object(target).name)} is no model`,
        'Extend model(table, columns).',
      )
    const chain = classChain(target).toReversed()
    const { name, columns, options } = chain.flatMap((one) => tables.get(one) ?? [])[0]!
    this.name = target.name || name
    this.table = name
    this.options = options
    this.#columns = columns
    this.fields = Object.entries(columns).map(([key, column]) => new Field(this.name, key, column))
    for (const key of ['name', 'property'] as const)
      for (const field of this.fields) this.#byName.set(field[key], field)
    this.key = this.fields.find(({ settings }) => settings.primary) ?? this.field('id')
    this.#declared = new Map(chain.flatMap((one) => Object.entries(ownRelations(one))))
    for (const relation of this.#declared.keys()) this.#defineAccessor(relation)
  }

  /** By its property, or by its name in the table. */
  findField(name: string): Field | undefined {
    return this.#byName.get(name)
  }

  field(name: string): Field {
    const field = this.#byName.get(name)
    if (!field) throw unknownName(this.name, 'column', name, Object.keys(this.#columns))
    return field
  }

  get relationNames(): string[] {
    return [...this.#declared.keys()]
  }

  relation(name: string): Relation {
    if (!this.#relations.has(name)) {
      const declared = this.#declared.get(name)
      if (!declared) throw unknownName(this.name, 'relation', name, this.#declared.keys())
      this.#relations.set(name, this.#resolve(name, declared))
    }
    return this.#relations.get(name)!
  }

  /** Makes a model of a row, or gives an existing model that row's values. */
  hydrate(row: Row, model: AnyModel = new this.target()): AnyModel {
    const values = valuesOf(model)
    for (const field of this.fields) {
      const raw = row[field.property]
      values[field.property] = raw === undefined ? undefined : field.decode(raw)
    }
    stateOf(model).row = row
    return model
  }

  #resolve(name: string, declared: RelationDeclaration): Relation {
    const found = declared.target()
    if (!isModelClass(found)) {
      const hint = 'Give a function that returns its class: () => User.'
      throw invalidModel(`the relation ${this.name}.${name} leads to no model`, hint)
    }
    const target = definitionOf(found)
    const { kind } = declared
    const base = { name, kind, target, many: kind === 'hasMany' || kind === 'belongsToMany' }
    const keyOf = (owner: Definition, property: string | undefined): Field => {
      const field = property === undefined ? owner.key : owner.findField(property)
      if (field) return field
      throw invalidModel(
        `the relation ${this.name}.${name} needs the column ${owner.name}.${property}`,
        'Add the column, or name another in the options of the relation.',
      )
    }
    if (declared.kind === 'belongsTo') {
      const local = keyOf(this, declared.foreignKey ?? `${name}Id`)
      return { ...base, local, remote: keyOf(target, declared.ownerKey) }
    }
    if (declared.kind !== 'belongsToMany') {
      const remote = keyOf(target, declared.foreignKey ?? `${camelCase(this.name)}Id`)
      return { ...base, local: keyOf(this, declared.localKey), remote }
    }
    const table = declared.table ?? [this.name, target.name].map(snakeCase).toSorted().join('_')
    const pointerTo = (owner: Definition, column = `${owner.name}Id`): Field =>
      new Field(
        table,
        snakeCase(column),
        owner.#columns[owner.key.property]!.named(snakeCase(column)),
      )
    const pivot = {
      table,
      parent: pointerTo(this, declared.foreignKey),
      related: pointerTo(target, declared.relatedKey),
      fields: Object.entries(declared.pivot ?? {}).map(([key, one]) => new Field(table, key, one)),
    }
    if (pivot.parent.name === pivot.related.name) {
      const summary = `both sides of ${this.name}.${name} use the column ${pivot.parent.name}`
      throw invalidModel(summary, 'Give it a foreignKey and a relatedKey.')
    }
    return { ...base, local: this.key, remote: target.key, pivot }
  }

  #defineAccessor(name: string): void {
    const relation = (): Relation => this.relation(name)
    const label = `${this.name}.${name}`
    Object.defineProperty(this.target.prototype, name, {
      configurable: true,
      get(this: AnyModel): unknown {
        if (hasRelation(this, name)) return stateOf(this).relations![name]
        throw new TenonError('TENON_RELATION_NOT_LOADED', `${label} has not been loaded`, {
          hint: `Add with('${name}') to the query, or await load('${name}') on the model.`,
        })
      },
      set(this: AnyModel, value: AnyModel | null) {
        setRelation(this, name, value)
        const { kind, local, remote } = relation()
        if (kind === 'belongsTo')
          valuesOf(this)[local.property] = value && valuesOf(value)[remote.property]
      },
    })
  }
}
