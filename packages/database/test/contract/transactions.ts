import { Context } from '@tenonjs/context'
import { describe, expect, it, vi } from 'vitest'
import { failure, gate, range, withItems, type Subject } from './fixture.js'

const boom = new Error('boom')
const fail = () => Promise.reject(boom)

export function transactionContract({ dialect, single, url }: Subject) {
  describe('transactions', () => {
    it('commits and gives the result, or rolls back and rethrows', async () => {
      const { db, add, ids } = await withItems(url())
      expect(await db.transaction(() => add(1).then(() => db.inTransaction))).toBe(true)
      await expect(db.transaction(() => add(2).then(fail))).rejects.toBe(boom)
      expect([await ids(), db.inTransaction]).toEqual([[1], false])
    })

    it('is joined by nested ones, by its handle, and by a query built before it', async () => {
      const { db, add, ids } = await withItems(url(), { pool: { maxConnections: 1 } })
      const early = db.insertInto('items').values({ id: 1 })
      const outer = db.transaction(async (trx) => {
        await early.execute()
        await db.transaction(() => add(2))
        await Context.detach(() => trx.insertInto('items').values({ id: 3 }).execute())
        await db.kysely.transaction().execute((own) =>
          own
            .insertInto('items')
            .values({ id: 4 })
            .execute()
            .then(() => add(5)),
        )
        expect(await ids()).toEqual(range(5))
        throw boom
      })
      await expect(outer).rejects.toBe(boom)
      expect(await ids()).toEqual([])
    })

    it('keeps 60 parallel transactions of one request apart', async () => {
      const { db, add, ids } = await withItems(url(), { pool: { waitTimeout: '50s' } })
      const work = async (id: number) => {
        await add(id)
        await Promise.all([ids(), add(id + 100)])
        if (id % 2) throw boom
      }
      await Context.run(() =>
        Promise.allSettled(range(60).map((id) => db.transaction(() => work(id)))),
      )
      const even = range(30).map((n) => n * 2)
      expect(await ids()).toEqual([...even, ...even.map((id) => id + 100)])
    })

    it.each(['transaction', 'query', 'Kysely transaction'])(
      'does not commit after a swallowed failure of a nested %s',
      async (kind) => {
        const { db, add, ids } = await withItems(url())
        const part = () => add(2).then(fail)
        const outer = db.transaction(async () => {
          await add(1)
          if (kind === 'query') await failure(add(1))
          else
            await failure(
              kind === 'transaction' ? db.transaction(part) : db.kysely.transaction().execute(part),
            )
        })
        const error = await failure(outer)
        expect(error.code).toBe('TENON_TRANSACTION_ABORTED')
        expect(error.cause.message).toMatch(/boom|refused a query|rolled back/)
        expect(await ids()).toEqual([])
      },
    )

    it('undoes only the savepoints that fail, even side by side', async () => {
      const { db, add, ids } = await withItems(url())
      const part = (work: () => Promise<unknown>) => db.transaction(work, { savepoint: true })
      await db.transaction(async (trx) => {
        await add(1)
        await Promise.allSettled([
          part(() => add(10).then(() => add(1))),
          add(2),
          part(() => trx.insertInto('items').values({ id: 3 }).execute()),
          part(() => part(() => add(11)).then(fail)),
          part(() => add(4).then(() => failure(part(() => add(12).then(fail))))),
        ])
      })
      expect(await ids()).toEqual(range(4))
    })

    it('waits for a nested transaction that nobody awaited', async () => {
      const { db, add, ids } = await withItems(url())
      const outer = db.transaction(
        () =>
          void db
            .transaction(() =>
              add(1)
                .then(() => add(2))
                .then(fail),
            )
            .catch(() => {}),
      )
      await expect(outer).rejects.toMatchObject({ code: 'TENON_TRANSACTION_ABORTED', cause: boom })
      expect(await ids()).toEqual([])
    })

    it('refuses its handle after the end, and leftover work after a rollback', async () => {
      const { db, add, ids } = await withItems(url())
      const ended = { code: 'TENON_TRANSACTION_ENDED' }
      const handle = await db.transaction((trx) => trx)
      await expect(handle.insertInto('items').values({ id: 1 }).execute()).rejects.toMatchObject(
        ended,
      )
      const later = gate()
      let leftover!: Promise<unknown>
      await failure(
        db.transaction(() => Promise.all([(leftover = later.passed.then(() => add(2))), fail()])),
      )
      later.open()
      await expect(leftover).rejects.toMatchObject(ended)
      expect(await ids()).toEqual([])
    })

    it('runs leftover work outside after a commit, never in the next holder of the connection', async () => {
      const { db, add, ids } = await withItems(url(), { pool: { maxConnections: 1 } })
      const later = gate()
      let leftover!: Promise<unknown>
      await db.transaction(() => void (leftover = later.passed.then(() => add(1))))
      await failure(db.transaction(() => (later.open(), add(2).then(ids).then(fail))))
      await leftover
      expect(await ids()).toEqual([1])
    })

    it('runs afterCommit work only for what was committed, and logs its failure', async () => {
      const warn = vi.fn()
      const { db, add, ids } = await withItems(
        url(),
        { pool: { maxConnections: 1 } },
        { logger: { warn } },
      )
      const calls: unknown[] = []
      const note = (name: string) => db.afterCommit(() => calls.push(name))
      await note('outside')
      await failure(db.transaction(() => note('rolled back').then(fail)))
      await db.transaction(async () => {
        await db.afterCommit(fail)
        await db.afterCommit(async () => calls.push(db.inTransaction, await ids()))
        await db.transaction(() => note('kept'), { savepoint: true })
        await failure(db.transaction(() => note('undone').then(fail), { savepoint: true }))
        await add(1)
      })
      expect(calls).toEqual(['outside', false, [1], 'kept'])
      expect(warn.mock.calls).toMatchObject([
        [expect.any(String), { error: { code: 'TENON_AFTER_COMMIT_FAILED', cause: boom } }],
      ])
    })

    it('keeps what withoutTransaction wrote', async () => {
      const { db, add, ids } = await withItems(url())
      let outside!: Promise<unknown>
      const outer = db.transaction(async () => {
        await add(1)
        if (!single) expect(await db.withoutTransaction(ids)).toEqual([])
        outside = db.withoutTransaction(() => add(2))
        // On SQLite that write has to wait for this transaction.
        if (dialect !== 'sqlite') await outside
        throw boom
      })
      await expect(outer).rejects.toBe(boom)
      await outside
      expect(await ids()).toEqual([2])
    })

    it('refuses writes when read-only, and leaves the connection writable', async () => {
      const { db, add, ids } = await withItems(url(), { pool: { maxConnections: 1 } })
      const options = { readOnly: true, isolationLevel: 'serializable' } as const
      await expect(db.transaction(() => add(1), options)).rejects.toThrow(/read.?only/i)
      await add(2)
      expect(await db.transaction(ids, options)).toEqual([2])
    })

    it('refuses to join at a weaker isolation level, and options it does not know', async () => {
      const { db, ids } = await withItems(url())
      const nested = db.transaction(() => db.transaction(ids, { isolationLevel: 'serializable' }))
      await expect(nested).rejects.toMatchObject({ code: 'TENON_TRANSACTION_ISOLATION' })
      await expect(
        db.transaction(ids, { isolationLevel: '; commit' as never }),
      ).rejects.toMatchObject({ code: 'TENON_INVALID_OPTIONS' })
    })

    it('rolls back one that never ends, and frees its connection and locks', async () => {
      const { db, add, ids } = await withItems(url(), {
        pool: { maxConnections: 1, waitTimeout: '30s' },
      })
      const stuck = db.transaction(() => add(1).then(() => gate().passed), { timeout: '500ms' })
      await expect(stuck).rejects.toMatchObject({ code: 'TENON_TRANSACTION_TIMEOUT' })
      await add(1)
      expect(await ids()).toEqual([1])
    })

    it("supports Kysely's own transactions", async () => {
      const { db, ids } = await withItems(url())
      const trx = await db.kysely.startTransaction().execute()
      await trx.insertInto('items').values({ id: 1 }).execute()
      await trx.commit().execute()
      await failure(
        db.kysely
          .transaction()
          .execute((own) => own.insertInto('items').values({ id: 2 }).execute().then(fail)),
      )
      expect(await ids()).toEqual([1])
    })
  })
}
