import { TenonError } from '@tenonjs/contracts'
import { QueryError } from '../query-error.js'
import type { UntypedKysely } from './migration.js'

export interface HistoryRow {
  readonly name: string
  readonly batch: number
  readonly ran_at: string
  readonly format: number
}

const FORMAT = 1

function isMissingTable(error: unknown): boolean {
  if (!(error instanceof QueryError)) return false
  const { code, message } = error.cause as { code?: string; message: string }
  return code === '42P01' || code === 'ER_NO_SUCH_TABLE' || message.startsWith('no such table')
}

/** The table that records which migrations have run. */
export class History {
  readonly #table: string

  constructor(table: string) {
    this.#table = table
  }

  async create(db: UntypedKysely): Promise<void> {
    await db.schema
      .createTable(this.#table)
      .ifNotExists()
      .addColumn('name', 'varchar(255)', (column) => column.primaryKey())
      .addColumn('batch', 'integer', (column) => column.notNull())
      .addColumn('ran_at', 'varchar(32)', (column) => column.notNull())
      .addColumn('format', 'integer', (column) => column.notNull())
      .execute()
  }

  /** In the order in which they ran. */
  async read(db: UntypedKysely): Promise<HistoryRow[]> {
    let rows: HistoryRow[]
    try {
      rows = await db.selectFrom(this.#table).selectAll().$castTo<HistoryRow>().execute()
    } catch (error) {
      if (isMissingTable(error)) return []
      throw error
    }
    if (rows.some((row) => row.format !== FORMAT)) {
      const summary = `the table ${this.#table} is in a format that this version cannot read`
      throw new TenonError('TENON_MIGRATION_FORMAT', summary, {
        hint: 'Update @tenonjs/database, or set database.migrations.table if the table is not its own.',
      })
    }
    return rows.sort((a, b) => a.batch - b.batch || (a.name < b.name ? -1 : 1))
  }

  async add(db: UntypedKysely, name: string, batch: number): Promise<void> {
    const row = { name, batch, ran_at: new Date().toISOString(), format: FORMAT }
    await db.insertInto(this.#table).values(row).execute()
  }

  async remove(db: UntypedKysely, name: string): Promise<void> {
    await db.deleteFrom(this.#table).where('name', '=', name).execute()
  }
}
