import { assertShape, shape } from '@tenonjs/support'
import { definitionOf } from './definition.js'
import type { Model } from './model.js'
import { fillDefaults } from './persistence.js'
import type { Attributes, ModelClass, Row } from './types.js'

/** A function is called only if nothing overrides it, so it can create a related row. */
export type FactoryValues<M extends Model> = {
  readonly [Name in keyof Attributes<M>]?:
    Attributes<M>[Name] | (() => Attributes<M>[Name] | Promise<Attributes<M>[Name]>)
}

type Layer<M extends Model> = FactoryValues<M> | ((sequence: number) => FactoryValues<M>)

/** Makes models for tests and seeders. It writes hidden and guarded columns too. */
export interface ModelFactory<M extends Model> {
  /** A factory with these values over its own. */
  state(values: Layer<M>): ModelFactory<M>
  /** A model that is not saved. */
  make(values?: Layer<M>): Promise<M>
  create(values?: Layer<M>): Promise<M>
  /** Up to 100,000, one after another. */
  createMany(count: number, values?: Layer<M>): Promise<M[]>
}

/**
 * @param values Gets a number that counts up from 1, for unique columns.
 * @example const users = factory(User, (n) => ({ email: `user${n}@example.com` }))
 */
export function factory<M extends Model>(target: ModelClass<M>, values: Layer<M>): ModelFactory<M> {
  let sequence = 0
  const withLayers = (layers: readonly Layer<M>[]): ModelFactory<M> => {
    const make = async (overrides: Layer<M> = {}): Promise<M> => {
      const number = ++sequence
      const merged: Row = {}
      for (const layer of [...layers, overrides])
        Object.assign(merged, typeof layer === 'function' ? layer(number) : layer)
      for (const [name, value] of Object.entries(merged))
        if (typeof value === 'function') merged[name] = await value()
      fillDefaults(definitionOf(target), merged)
      return new target().forceFill(merged as never)
    }
    const create = async (overrides?: Layer<M>): Promise<M> => (await make(overrides)).save()
    return {
      state: (layer) => withLayers([...layers, layer]),
      make,
      create,
      async createMany(count, overrides) {
        assertShape(shape.integer({ min: 0, max: 100_000 }), count, 'count')
        const models = []
        while (models.length < count) models.push(await create(overrides))
        return models
      },
    }
  }
  return withLayers([values])
}
