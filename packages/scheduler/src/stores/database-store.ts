import { sql, type Database } from '@tenonjs/database'
import { clockMs } from '@tenonjs/database/internal'
import type { ScheduleRecord, ScheduleStore } from './schedule-store.js'

type Fragment = ReturnType<typeof sql<unknown>>

/** A row for each schedule, in the table that `tenon scheduler:table` makes. */
export class DatabaseStore implements ScheduleStore {
  readonly #db: Database
  readonly #table: Fragment

  constructor(db: Database, table: string) {
    this.#db = db
    this.#table = sql.table(table)
  }

  claim(name: string, occurrence: number, until: number): Promise<boolean> {
    return this.#update(name, sql`claimed_until = ${until}`, sql`claimed_until < ${occurrence}`)
  }

  lock(name: string, holder: string, leaseMs: number): Promise<boolean> {
    const { dialect } = this.#db
    const isFree = sql`(holder is null or holder = ${holder} or locked_until <= ${clockMs(dialect)})`
    return this.#update(
      name,
      sql`holder = ${holder}, locked_until = ${clockMs(dialect, leaseMs)}`,
      isFree,
    )
  }

  async finish(name: string, holder: string, startedAt: number, result: string): Promise<void> {
    await this.#update(
      name,
      sql`holder = nullif(holder, ${holder}), last_run_at = ${startedAt}, last_result = ${result}`,
      sql`1 = 1`,
    )
  }

  async read(name: string): Promise<ScheduleRecord | undefined> {
    const select = sql<{
      claimed_until: unknown
      last_run_at: unknown
      last_result: string | null
    }>`
      select claimed_until, last_run_at, last_result from ${this.#table} where name = ${name}`
    const [row] = (await select.execute(this.#db.withoutPlugins())).rows
    return (
      row && {
        claimedUntil: Number(row.claimed_until),
        lastRunAt: row.last_run_at === null ? undefined : Number(row.last_run_at),
        lastResult: row.last_result ?? undefined,
      }
    )
  }

  /** Adds the row if the first try finds none. */
  async #update(name: string, changes: Fragment, condition: Fragment): Promise<boolean> {
    const update = sql`update ${this.#table} set ${changes} where name = ${name} and ${condition}`
    const attempt = async (): Promise<boolean> =>
      (await update.execute(this.#db)).numAffectedRows === 1n
    if (await attempt()) return true
    const keep =
      this.#db.dialect === 'mysql'
        ? 'on duplicate key update name = name'
        : 'on conflict do nothing'
    await sql`insert into ${this.#table} (name, claimed_until) values (${name}, 0) ${sql.raw(keep)}`.execute(
      this.#db,
    )
    return attempt()
  }
}
