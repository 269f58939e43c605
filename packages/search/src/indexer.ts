import { Context } from '@tenonjs/context'
import { Application, token, type ServiceContainer } from '@tenonjs/contracts'
import { sql } from '@tenonjs/database'
import type { AnyModel, ModelKey } from '@tenonjs/model'
import {
  identity,
  ModelRuntime,
  ModelQuery,
  startState,
  type AnyDatabase,
  type Definition,
  type Write,
  type WriteObserver,
} from '@tenonjs/model/internal'
import type { Queue } from '@tenonjs/queue'
import { createDriver, findDriver, type Driver } from '@tenonjs/support/component'
import { DatabaseEngine, type Fragment } from './database-engine.js'
import type { SearchDocument, SearchEngine } from './search-engine.js'

/** The `search` config section. */
export interface SearchConfig {
  /** `'database'`, or a name from `drivers`. */
  readonly driver?: string
  readonly drivers?: Readonly<Record<string, Driver<SearchEngine>>>
  readonly table?: string
  /** The most results that are taken from another engine. */
  readonly limit?: number
}

/** Some rows that another engine must catch up with. */
export interface SyncRequest {
  readonly table: string
  readonly connection: string
  readonly keys: readonly string[]
}

export const Paused = token<boolean>('search indexing is paused')

const BATCH = 500

export function weightsOf({
  options: { searchable = [] },
}: Definition): [property: string, weight: number][] {
  return Array.isArray(searchable)
    ? searchable.map((name: string) => [name, 1])
    : Object.entries(searchable)
}

function textOf(value: unknown, depth = 0): string {
  if (value instanceof Date) return value.toISOString()
  if (typeof value !== 'object') return value === undefined ? '' : String(value as string)
  if (value === null || depth === 10 || Buffer.isBuffer(value)) return ''
  return Object.values(value)
    .map((part) => textOf(part, depth + 1))
    .join(' ')
}

/** Keeps the indexes in step with the models, and ranks a model's rows for a search. */
export class Indexer implements WriteObserver {
  /** Set if the app has a queue, through which another engine is then updated. */
  dispatch: ((request: SyncRequest) => ReturnType<Queue['dispatch']>) | undefined
  readonly #container: ServiceContainer
  readonly #config: Required<SearchConfig>
  readonly #custom: Driver<SearchEngine> | undefined
  #engine: Promise<SearchEngine> | undefined

  constructor(container: ServiceContainer) {
    this.#container = container
    this.#config = container.get(Application).config.get('search')
    const { driver, drivers: custom } = this.#config
    this.#custom = findDriver(driver, {
      kind: 'search',
      setting: 'search.driver',
      builtIn: ['database'],
      custom,
    })
  }

  watches({ options }: Definition): boolean {
    return options.searchable !== undefined
  }

  async written({ definition, db, keys, fields }: Write): Promise<void> {
    if (Context.get(Paused)) return
    const names = [...weightsOf(definition).map(([name]) => name), 'deletedAt']
    // A getter or isSearchable() may read any column.
    const isPlain =
      !('isSearchable' in definition.target.prototype) &&
      weightsOf(definition).every(([name]) => definition.findField(name))
    if (isPlain && fields?.every(({ property }) => !names.includes(property))) return

    for (let start = 0; start < keys.length; start += BATCH) {
      const some = keys
        .slice(start, start + BATCH)
        .map((key) => identity(definition.key.operand(key)!))
      const request = { table: definition.table, connection: db.name, keys: some }
      if (!this.#custom) await this.sync(definition, db, some)
      else if (this.dispatch) await this.dispatch(request)
      else await db.afterCommit(() => this.sync(definition, db, some))
    }
  }

  /** Reads the rows as they are now, so that a late or repeated call does no harm. */
  async sync(definition: Definition, db: AnyDatabase, keys: readonly string[]): Promise<number> {
    const engine = await this.#engineFor(db)
    const query = this.#rows(definition, db)
    // The lock makes two updates of one row reach the engine in their order.
    return db.transaction(async () => {
      const models = await query.forUpdate().findMany(keys as ModelKey[])
      const documents = models.flatMap((model) => this.#documentOf(definition, model))
      const present = new Set(documents.map(({ key }) => key))
      const absent = keys.filter((key) => !present.has(key))
      if (absent.length > 0) await engine.delete(definition.table, absent)
      if (documents.length > 0) await engine.update(definition.table, documents)
      return documents.length
    })
  }

  /** Indexes every row, while the app goes on writing. @returns how many are searchable. */
  async import(definition: Definition): Promise<number> {
    const db = this.database(definition)
    let total = 0
    for await (const models of this.#rows(definition, db).withTrashed().select().chunk(BATCH))
      total += await this.sync(
        definition,
        db,
        models.map((model) => keyOf(definition, model)),
      )
    return total
  }

  async flush(definition: Definition): Promise<void> {
    await (await this.#engineFor(this.database(definition))).flush(definition.table)
  }

  /** A select of `document_key`, in the type of the model's key, and `score`. */
  async ranking({ table, key }: Definition, db: AnyDatabase, text: string): Promise<Fragment> {
    const engine = await this.#engineFor(db)
    let matches: Fragment
    if (this.#custom) {
      const found = text.trim()
        ? await engine.search(table, text, { limit: this.#config.limit })
        : []
      const keys = [...new Set(found)]
        .filter((one) => key.operand(one) !== undefined)
        .slice(0, this.#config.limit)
      matches = rankedKeys(keys, db)
    } else matches = (engine as DatabaseEngine).matches(table, text)
    if (key.type.kind !== 'integer' && key.type.kind !== 'bigint') return matches
    const integer = sql.raw(db.dialect === 'mysql' ? 'signed' : 'bigint')
    return sql`select cast(document_key as ${integer}) as document_key, score from (${matches}) as matches`
  }

  database({ options }: Definition, connection = options.connection): AnyDatabase {
    return this.#container.get(ModelRuntime).database(connection)
  }

  #rows(definition: Definition, db: AnyDatabase): ModelQuery<AnyModel> {
    return new ModelQuery(startState(definition)).withoutScopes().on(db.name)
  }

  #documentOf(
    definition: Definition,
    model: AnyModel & { isSearchable?(): boolean },
  ): SearchDocument[] {
    if (model.isSearchable && !model.isSearchable()) return []
    const fields = weightsOf(definition).map(([name, weight]) => ({
      name,
      weight,
      text: textOf(Reflect.get(model, name)),
    }))
    return [{ key: keyOf(definition, model), fields }]
  }

  async #engineFor(db: AnyDatabase): Promise<SearchEngine> {
    if (!this.#custom) return new DatabaseEngine(db, this.#config.table)
    this.#engine ??= Promise.resolve(createDriver(this.#custom, this.#container))
    return this.#engine.catch((error: unknown) => {
      this.#engine = undefined
      throw error
    })
  }
}

const keyOf = ({ key }: Definition, model: AnyModel): string =>
  identity(key.operand(Reflect.get(model, key.property))!)

function rankedKeys(keys: readonly string[], { dialect }: AnyDatabase): Fragment {
  if (keys.length === 0)
    return sql`select '0' as document_key, 0 as score from (select 1) as one where 1 = 0`
  const rows = keys.map((key, index) => [key, sql.lit(-index)])
  if (dialect === 'mysql')
    return sql.join(
      rows.map(([key, score]) => sql`select ${key} as document_key, ${score} as score`),
      sql` union all `,
    )
  return sql`select column1 as document_key, column2 as score from (values ${sql.join(rows.map((row) => sql`(${sql.join(row)})`))}) as ranked`
}
