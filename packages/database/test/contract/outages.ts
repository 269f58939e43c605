import { once } from 'node:events'
import { connect, createServer, type AddressInfo, type Socket } from 'node:net'
import { inspect } from 'node:util'
import type { ServerControls } from '@tenonjs-internal/test-support/server-process'
import { sql } from '@tenonjs/database'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { failure, gate, open, range, withItems } from './fixture.js'

type Server = ServerControls & { url: string }

/** A way to the server that can be made to swallow everything, as a dead network does. */
async function relay(server: Server) {
  const sockets = new Set<Socket>()
  const state = { frozen: false, sockets, url: '' }
  const listener = createServer((client) => {
    const upstream = connect(server.port, server.host)
    sockets.add(client)
    client.on('close', () => sockets.delete(client))
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      from.on('data', (data) => state.frozen || to.write(data))
      from.on('error', () => {}).on('close', () => to.destroy())
    }
  }).listen(0, server.host)
  await once(listener, 'listening')
  onTestFinished(() => void listener.close())
  state.url = server.url.replace(
    `:${server.port}/`,
    `:${(listener.address() as AddressInfo).port}/`,
  )
  return state
}

export function outageContract(server: () => Server) {
  describe('outages', () => {
    it('fails fast while the server is down, and refills the pool after a restart', async () => {
      const { db, add, ids } = await withItems(server().url)
      await Promise.all(range(10).map((id) => db.transaction(() => add(id))))
      const [begun, restarted] = [gate(), gate()]
      const cutOff = failure(
        db.transaction(() =>
          add(11)
            .then(begun.open)
            .then(() => restarted.passed)
            .then(() => add(12)),
        ),
      )
      await begun.passed
      await server().kill()
      await vi.waitFor(
        async () => expect((await failure(ids())).code).toBe('TENON_POOL_CONNECT_FAILED'),
        20_000,
      )
      await server().restart()
      restarted.open()
      expect((await cutOff).code).toBe('TENON_DATABASE_CONNECTION_LOST')
      expect(await Promise.all(range(20).map(ids))).toEqual(Array(20).fill(range(10)))
    })

    it('gives up on a silent server, closes the socket, and recovers', async () => {
      const way = await relay(server())
      const { db, ids } = await withItems(way.url)
      const hasty = open({ url: way.url, pool: { connectTimeout: '200ms' } })
      const impatient = open({ url: way.url, queryTimeout: '200ms' })
      await vi.waitFor(() => sql`select 1`.execute(impatient), 20_000)
      way.frozen = true
      expect((await failure(sql`select 1`.execute(impatient))).code).toBe('TENON_QUERY_TIMEOUT')
      expect((await failure(sql`select 1`.execute(hasty))).code).toBe('TENON_POOL_CONNECT_FAILED')
      way.frozen = false
      await vi.waitFor(() => sql`select 1`.execute(impatient), 20_000)
      expect(await ids()).toEqual([])
      way.frozen = true
      await Promise.all([db.close(), impatient.close()])
      await vi.waitFor(() => expect(way.sockets.size).toBe(0), 20_000)
    })

    it('cuts a running query off when closing runs out of time', async () => {
      const way = await relay(server())
      const warn = vi.fn()
      const { db, ids } = await withItems(
        way.url,
        { pool: { closeTimeout: '50ms' } },
        { logger: { warn } },
      )
      way.frozen = true
      const running = failure(ids())
      await Promise.any([...way.sockets].map((socket) => once(socket, 'data')))
      await db.close()
      expect((await running).code).toBe('TENON_DATABASE_CONNECTION_LOST')
      expect(warn).toHaveBeenCalledOnce()
    })

    it('fails a stream that is cut off, and does not just end it', async () => {
      const way = await relay(server())
      const { db } = await withItems(way.url)
      await db
        .insertInto('items')
        .values(range(500).map((id) => ({ id })))
        .execute()
      const read = async () => {
        for await (const _ of db.selectFrom(['items as a', 'items as b']).selectAll().stream())
          for (const socket of way.sockets) socket.destroy()
      }
      await expect(read()).rejects.toMatchObject({ code: 'TENON_DATABASE_CONNECTION_LOST' })
    })

    it('never shows the password, and takes one apart from the URL', async () => {
      const url = new URL(server().url)
      const { password } = url
      url.password = 'wrong-secret'
      const error = await failure(sql`select 1`.execute(open(url.href, { name: 'reports' })))
      expect(error.message).toMatch(
        /"database\.reports" could not connect: .*(denied|authentication)/,
      )
      expect(inspect(error, { depth: 9, showHidden: true })).not.toContain('wrong-secret')
      expect((await sql`select 1 as n`.execute(open({ url: url.href, password }))).rows).toEqual([
        { n: 1 },
      ])
    })

    it('calls a deadlock a conflict, and saves nothing of its loser', async () => {
      const { db, add } = await withItems(server().url)
      await Promise.all([add(1), add(2)])
      const locked = [gate(), gate()]
      const rename = (id: number, name: string) =>
        db.updateTable('items').set({ name }).where('id', '=', id).execute()
      const cross = (side: number) =>
        db.transaction(async () => {
          await rename(1 + side, `side ${side}`)
          locked[side].open()
          await locked[1 - side].passed
          await rename(2 - side, `side ${side}`)
        })
      const outcomes = await Promise.allSettled([cross(0), cross(1)])
      const loser = outcomes.findIndex(({ status }) => status === 'rejected')
      expect(outcomes[loser]).toMatchObject({ reason: { kind: 'conflict' } })
      expect(await db.selectFrom('items').select('name').distinct().execute()).toEqual([
        { name: `side ${1 - loser}` },
      ])
    })
  })
}
