import type { Cache } from '@tenonjs/cache'
import { Context, currentContainer } from '@tenonjs/context'
import { TenonError, token, type EventDispatcher, type TypedToken } from '@tenonjs/contracts'
import type { Database } from '@tenonjs/database'
import { assertShape, shape, type Duration } from '@tenonjs/support'
import type { Definition } from './definition.js'
import type { Field } from './field.js'
import type { Row } from './types.js'

export type AnyDatabase = Database<Record<string, Row>>

/** Rows that a model or its query has written. */
export interface Write {
  readonly definition: Definition
  readonly db: AnyDatabase
  readonly keys: readonly unknown[]
  /** The columns that changed, if it was an update. */
  readonly fields?: readonly Field[] | undefined
}

/** Keeps something in step with a model's rows, as the search index does. */
export interface WriteObserver {
  watches(definition: Definition): boolean
  /** Runs in the same transaction as the write. */
  written(write: Write): Promise<void>
}

/** What models need from their app. */
export interface ModelRuntime {
  database(connection: string | undefined): AnyDatabase
  cache(): Promise<Cache>
  readonly missTtl: Duration
  readonly events?: EventDispatcher | undefined
  readonly observers: Set<WriteObserver>
}

export const ModelRuntime: TypedToken<ModelRuntime> = token('ModelRuntime')

export const DEFAULT_MISS_TTL = '10s'

let standalone: ModelRuntime | undefined

export function currentRuntime(): ModelRuntime {
  return standalone && !Context.current()?.container
    ? standalone
    : currentContainer().get(ModelRuntime)
}

/**
 * Gives all models a database in a program that has no Tenon app.
 * @returns a function that undoes it.
 */
export function useDatabase<T>(
  database: Database<T>,
  options: { readonly cache?: Cache; readonly events?: EventDispatcher } = {},
): () => void {
  assertShape(shape.methods('transaction', 'afterCommit'), database, 'database for models')
  const missing = (what: string, hint: string): never => {
    throw new TenonError('TENON_INVALID_OPTIONS', `useDatabase() was given no ${what}`, { hint })
  }
  const runtime: ModelRuntime = {
    database: (name = database.name) =>
      name === database.name
        ? (database as unknown as AnyDatabase)
        : missing(`connection "${name}"`, 'Named connections need an app.'),
    cache: async () => options.cache ?? missing('cache', 'Pass one: useDatabase(db, { cache }).'),
    missTtl: DEFAULT_MISS_TTL,
    events: options.events,
    observers: new Set(),
  }
  standalone = runtime
  return () => {
    if (standalone === runtime) standalone = undefined
  }
}
