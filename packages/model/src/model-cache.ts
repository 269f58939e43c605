import { setImmediate } from 'node:timers/promises'
import { identity, type Stored } from './columns/column-types.js'
import type { Definition } from './definition.js'
import { compare, type Source } from './query/conditions.js'
import { inChunks, selection } from './query/select.js'
import { currentRuntime, type AnyDatabase, type Write } from './runtime.js'
import type { Row } from './types.js'

/** A cache entry. A miss has no row. */
interface Entry {
  /** The format's version, and the columns that the row was read with. */
  readonly shape: string
  readonly row: Row | null
}

const FORMAT_VERSION = 1
const KEYS_AT_ONCE = 200

/** Tables that some model caches. A write through any model of such a table evicts. */
export const cachedTables: Set<string> = new Set()

// The columns are not part of the key, so that two releases side by side evict for each other.
function cacheKey(db: AnyDatabase, { table }: Definition, key: Stored): string {
  return `model:${db.name}:${table}:${identity(key)}`
}

export async function evict({ db, definition, keys }: Write): Promise<void> {
  const cache = await currentRuntime().cache()
  await cache.deleteMany(keys.map((key) => cacheKey(db, definition, definition.key.operand(key)!)))
}

/** The rows with these keys, deleted ones included. Those that the cache lacks are read together. */
export async function cachedRows(source: Source, keys: readonly unknown[]): Promise<Row[]> {
  const { db, definition } = source
  const runtime = currentRuntime()
  const cache = await runtime.cache()
  const columns = definition.fields.map(
    ({ property, name, type }) => `${property}=${name}:${type.kind}`,
  )
  const shape = `${FORMAT_VERSION}|${columns.join(',')}`
  const ttl = ({ row }: Entry): typeof runtime.missTtl =>
    row ? definition.options.cache! : runtime.missTtl
  const load = batchLoader(source)
  const read = async (key: unknown): Promise<Row | null> => {
    const name = cacheKey(db, definition, definition.key.operand(key)!)
    const entry = await cache.remember(name, ttl, async () => ({ shape, row: await load(key) }))
    if (entry.shape === shape) return entry.row
    await cache.delete(name)
    return load(key)
  }
  const rows: (Row | null)[] = []
  for (const chunk of inChunks(keys, KEYS_AT_ONCE))
    rows.push(...(await Promise.all(chunk.map(read))))
  return rows.filter((row) => row !== null)
}

/** Reads in one query the keys that are asked for in one turn of the event loop. */
function batchLoader(source: Source): (key: unknown) => Promise<Row | null> {
  const { db, definition } = source
  const idOf = (key: unknown): string => identity(definition.key.operand(key)!)
  const select = (keys: unknown[]): Promise<Row[]> =>
    db
      .selectFrom(definition.table)
      .select(definition.fields.map((field) => selection(source, field)))
      .where(compare(source, definition.key, 'in', keys))
      .execute()
  let batch: { keys: unknown[]; rows: Promise<Map<string, Row>> } | undefined

  const run = async (keys: unknown[]): Promise<Map<string, Row>> => {
    await setImmediate()
    batch = undefined
    // A transaction reads from the primary. A replica could give a row from before the last write.
    const rows = await (db.dialect === 'sqlite' ? select(keys) : db.transaction(() => select(keys)))
    return new Map(
      rows.map((row) => [idOf(definition.key.decode(row[definition.key.property])), row]),
    )
  }
  return async (key) => {
    const keys = batch?.keys ?? []
    batch ??= { keys, rows: run(keys) }
    keys.push(key)
    return (await batch.rows).get(idOf(key)) ?? null
  }
}
