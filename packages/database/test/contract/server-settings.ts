import { Migrator, sql, type Migration } from '@tenonjs/database'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { failure, gate, open, withItems } from './fixture.js'

/** What must hold on a server whose settings or state are not the usual ones. */
export function serverSettingsContract(dialect: 'postgres' | 'mysql', url: () => string) {
  const pick = <T>(postgres: T, mysql: T) => (dialect === 'postgres' ? postgres : mysql)
  const run = async (db: any, text: string) => (await sql.raw<any>(text).execute(db)).rows
  const sessionId = async (db: any) =>
    (await run(db, `select ${pick('pg_backend_pid()', 'connection_id()')} as id`))[0].id
  const isOpen = async (db: any, id: number) => {
    const sessions = pick('pg_stat_activity where pid', 'information_schema.processlist where id')
    return (await run(db, `select 1 from ${sessions} = ${id}`)).length > 0
  }
  const timesHundred = (db: any) => run(db, 'update items set id = id * 100')

  describe("the server's settings", () => {
    it('a migration runs once, although it outlasts the idle timeout', async () => {
      const { db, add, ids } = await withItems(url())
      await add(1)
      // The pool's connection is older than the setting, and so is not timed out.
      await run(
        db,
        pick("alter user tenon set idle_session_timeout = '1s'", 'set global wait_timeout = 1'),
      )
      onTestFinished(async () => {
        await run(db, pick('alter user tenon reset all', 'set global wait_timeout = default'))
      })
      const up: Migration['up'] = async (step) => {
        await timesHundred(step)
        const witness = await sessionId(open(url()))
        await vi.waitFor(async () => expect(await isOpen(db, witness)).toBe(false), 30_000)
      }
      const migrate = () =>
        new Migrator(open(url()), { a: { up, transaction: false } }, { table: 'idle' }).migrate()
      expect((await Promise.all([migrate(), migrate()])).flat()).toEqual(['a'])
      expect(await ids()).toEqual([100])
    })

    it('a migration whose session is ended leaves nothing behind, and stops the run', async () => {
      const { db, add, ids } = await withItems(url())
      await add(1)
      const up: Migration['up'] = async (step) => {
        await timesHundred(step)
        const id = await sessionId(step)
        await run(db, pick(`select pg_terminate_backend(${id})`, `kill ${id}`))
        await vi.waitFor(async () => expect(await isOpen(db, id)).toBe(false), 30_000)
      }
      const next = vi.fn()
      const migrator = new Migrator(db, { a: { up }, b: { up: next } }, { table: 'ended' })
      expect((await failure(migrator.migrate())).code).toBe('TENON_MIGRATION_FAILED')
      expect([await ids(), next.mock.calls]).toEqual([[1], []])
    })

    it('a lock that is lost stops the run', async () => {
      const unlock = pick('pg_advisory_unlock_all()', 'release_all_locks()')
      const up: Migration['up'] = (step) => run(step, `select ${unlock}`)
      const migrator = new Migrator(open(url()), { a: { up } }, { table: 'lost' })
      await expect(migrator.migrate()).rejects.toThrow('TENON_MIGRATION_LOCK_LOST')
      expect(await migrator.status()).toMatchObject([{ status: 'pending' }])
    })

    it('all connections are replaced once one is read-only', async () => {
      const { db, add, ids } = await withItems(url())
      const readOnly = pick(
        'set default_transaction_read_only = on',
        'set session transaction read only',
      )
      const both = gate()
      let count = 0
      const spoil = () =>
        db.kysely.connection().execute(async (connection) => {
          await run(connection, readOnly)
          if (++count === 2) both.open()
          await both.passed
        })
      await Promise.all([spoil(), spoil()])
      await expect(add(1)).rejects.toThrow(/read.only/i)
      await Promise.all([add(2), add(3)])
      expect(await ids()).toEqual([2, 3])
    })
  })
}
