import { messageOf, TenonError } from '@tenonjs/contracts'
import type { Lease } from '@tenonjs/pool'
import { withDeadline } from '@tenonjs/support'
import type { Connection, Result, Statement } from './connectors/connector.js'
import { QueryError, showSql } from './query-error.js'

/** A connection on lease. Each step on it has a time limit, and fails with a `TenonError`. */
export class HeldConnection {
  /** The name of the database. */
  readonly name: string
  readonly #lease: Lease<Connection>
  readonly #connection: Connection
  #discarded = false

  constructor(name: string, lease: Lease<Connection>) {
    this.name = name
    this.#lease = lease
    this.#connection = lease.connection
  }

  query(statement: Statement, ms: number): Promise<Result> {
    return this.step(statement.sql, ms, (connection) => connection.query(statement))
  }

  async *stream(statement: Statement, size: number, ms: number): AsyncGenerator<Result> {
    const batches = this.#connection.stream!(statement, size)
    let done: boolean | undefined
    try {
      while (!done) {
        const next = await this.step(statement.sql, ms, () => batches.next())
        done = next.done
        if (!next.done) yield { rows: next.value }
      }
    } finally {
      if (!done) this.discard()
    }
  }

  /** @param sql What the step does, for errors. */
  async step<T>(sql: string, ms: number, work: (connection: Connection) => Promise<T>): Promise<T> {
    if (this.#discarded) throw this.#lost(sql)
    try {
      return await this.#inTime(sql, ms, work(this.#lease.connection))
    } catch (cause) {
      if (cause instanceof TenonError) throw cause
      if (this.#discarded || this.#connection.lost) throw this.#lost(sql, cause)
      const refusal = await this.#inTime(sql, ms, this.#connection.explain(cause, sql))
      throw new QueryError(this.name, sql, cause, refusal)
    }
  }

  release(): void {
    if (this.#connection.reusable) this.#lease.release()
    else this.discard()
  }

  /** Closes the connection, which makes the database roll back whatever is open on it. */
  discard(): void {
    this.#discarded = true
    this.#lease.destroy()
  }

  #inTime<T>(sql: string, ms: number, work: Promise<T>): Promise<T> {
    return withDeadline(work, ms, () => {
      this.discard()
      return this.#timedOut(sql, ms)
    })
  }

  #timedOut(sql: string, ms: number): TenonError {
    const summary = `the database "${this.name}" did not answer within ${ms}ms`
    return new TenonError('TENON_QUERY_TIMEOUT', summary, {
      details: [showSql(sql)],
      hint: 'The statement may still take effect. If it needs longer, raise queryTimeout.',
    })
  }

  #lost(sql: string, cause?: unknown): TenonError {
    const reason = cause === undefined ? '' : `: ${messageOf(cause)}`
    const summary = `the connection to the database "${this.name}" was lost${reason}`
    return new TenonError('TENON_DATABASE_CONNECTION_LOST', summary, {
      details: [showSql(sql)],
      hint: 'The statement may have taken effect, so it was not sent again. The next one reconnects.',
      cause,
    })
  }
}
