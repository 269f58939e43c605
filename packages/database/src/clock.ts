import type { RawBuilder } from 'kysely'
import type { Dialect } from './database-url.js'
import { sql } from './load-kysely.js'

/** The server's time in milliseconds, plus an offset. Leases use it, as machines' clocks differ. */
export function clockMs(dialect: Dialect, offsetMs = 0): RawBuilder<number> {
  const now = {
    postgres: 'cast(extract(epoch from statement_timestamp()) * 1000 as bigint)',
    mysql: 'cast(unix_timestamp(now(3)) * 1000 as signed)',
    sqlite: "cast(unixepoch('subsec') * 1000 as integer)",
  }
  return sql`(${sql.raw(now[dialect])} + ${sql.lit(Math.round(offsetMs))})`
}
