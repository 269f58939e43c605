import { Context, currentContainer } from '@tenonjs/context'
import { TenonError } from '@tenonjs/contracts'
import type { AnyModel, ModelClass } from '@tenonjs/model'
import { definitionOf, ModelQuery, startState, type Definition } from '@tenonjs/model/internal'
import { assertShape, shape } from '@tenonjs/support'
import { Indexer, Paused } from './indexer.js'

function searchable(target: ModelClass): Definition {
  const definition = definitionOf(target)
  if (definition.options.searchable) return definition
  throw new TenonError('TENON_INVALID_MODEL', `${definition.name} is not searchable`, {
    hint: "Give it an option such as { searchable: ['title', 'body'] }.",
  })
}

/**
 * A query for the models that hold every word, the best first. It takes conditions, relations and
 * pages as any other. Text with no word finds nothing.
 */
export function search<M extends AnyModel>(target: ModelClass<M>, text: string): ModelQuery<M> {
  const definition = searchable(target)
  assertShape(
    shape.custom('text', (value) => typeof value === 'string'),
    text ?? null,
    'words to search for',
  )
  return new ModelQuery({
    ...startState(definition),
    ranking: (db) => currentContainer().get(Indexer).ranking(definition, db, text),
  })
}

/** Runs `work` without updating any index. Other requests go on indexing. */
export function withoutIndexing<T>(work: () => T): Promise<Awaited<T>> {
  return Context.with(Paused, true, work)
}

/** Indexes all of a model's rows, as `tenon search:import` does. @returns how many are searchable. */
export async function importIndex(target: ModelClass): Promise<number> {
  return currentContainer().get(Indexer).import(searchable(target))
}

/** Empties a model's index, as `tenon search:flush` does. */
export async function flushIndex(target: ModelClass): Promise<void> {
  return currentContainer().get(Indexer).flush(searchable(target))
}
