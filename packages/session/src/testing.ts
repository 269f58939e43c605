import assert from 'node:assert/strict'
import { setTimeout as sleep } from 'node:timers/promises'
import { newId } from './random.js'
import { SessionManager } from './session-manager.js'
import type { SessionStore } from './stores/session-store.js'

export interface ContractCase {
  readonly name: string
  /** Rejects with an `AssertionError` if the store breaks the contract. */
  readonly run: () => Promise<void>
}

export interface StoreContractOptions {
  /** Gives the store for one case. It need not be new or empty. */
  readonly create: () => SessionStore | Promise<SessionStore>
}

const HOUR = 3_600_000
const BRIEF = 300

async function seeded(store: SessionStore, payload: string, ttlMs = HOUR): Promise<string> {
  const id = newId()
  assert.equal(await store.swap(id, undefined, payload, ttlMs), true)
  return id
}

const CHECKS: Record<string, (store: SessionStore) => Promise<void>> = {
  async 'reads undefined for an unknown id, and does not create it'(store) {
    const id = newId()
    assert.equal(await store.read(id, HOUR), undefined)
    assert.equal(await store.swap(id, 'a', 'b', HOUR), false)
    assert.equal(await store.swap(id, undefined, undefined, HOUR), true)
    assert.equal(await store.read(id, HOUR), undefined)
  },

  async 'gives back any printable ASCII unchanged, up to 1 MB'(store) {
    const printable = String.fromCharCode(...Array.from({ length: 95 }, (_, code) => code + 32))
    for (const payload of [`${printable} `, printable.repeat(11_000)]) {
      assert.ok((await store.read(await seeded(store, payload), HOUR)) === payload)
    }
  },

  async 'swaps only on an exact match'(store) {
    const id = await seeded(store, 'first')
    for (const wrong of [undefined, 'FIRST', 'first ', 'firs']) {
      assert.equal(await store.swap(id, wrong, 'second', HOUR), false)
      assert.equal(await store.swap(id, wrong, undefined, HOUR), false)
    }
    assert.equal(await store.swap(id, 'first', 'first', HOUR), true)
    assert.equal(await store.swap(id, 'first', 'second', HOUR), true)
    assert.equal(await store.read(id, HOUR), 'second')
  },

  async 'deletes one session for good, and leaves the others'(store) {
    const [id, other] = [await seeded(store, 'a'), await seeded(store, 'a')]
    assert.equal(await store.swap(id, 'a', undefined, HOUR), true)
    assert.equal(await store.swap(id, 'a', 'b', HOUR), false)
    assert.equal(await store.read(id, HOUR), undefined)
    assert.equal(await store.read(other, HOUR), 'a')
  },

  async 'lets exactly one of several parallel swaps win'(store) {
    const id = newId()
    for (const round of ['create', 'replace']) {
      const expected = await store.read(id, HOUR)
      const payloads = Array.from({ length: 6 }, (_, rival) => `${round} ${rival}`)
      const won = await Promise.all(payloads.map((next) => store.swap(id, expected, next, HOUR)))
      const winners = payloads.filter((_, rival) => won[rival])
      assert.deepEqual(winners, [await store.read(id, HOUR)])
    }
  },

  async 'treats an expired session as absent'(store) {
    const id = await seeded(store, 'old', 1)
    await sleep(30)
    assert.equal(await store.read(id, HOUR), undefined)
    assert.equal(await store.swap(id, 'old', 'new', HOUR), false)
    assert.equal(await store.swap(id, 'old', undefined, HOUR), false)
    assert.equal(await store.swap(id, undefined, 'new', HOUR), true)
    assert.equal(await store.read(id, HOUR), 'new')
  },

  async 'moves the expiry at each read and each swap'(store) {
    const touches = [
      async (id: string): Promise<boolean> => (await store.read(id, HOUR)) === 'a',
      (id: string): Promise<boolean> => store.swap(id, 'a', 'a', HOUR),
    ]
    for (const touch of touches) {
      // On a busy machine the session may expire before it is touched, so try with more time.
      let ttlMs = BRIEF
      let id = await seeded(store, 'a', ttlMs)
      while (!(await touch(id))) {
        assert.ok(ttlMs < 5000, 'the session was gone before its time')
        id = await seeded(store, 'a', (ttlMs *= 3))
      }
      await sleep(ttlMs + 30)
      assert.equal(await store.read(id, HOUR), 'a')
    }
  },

  async 'sweeps expired sessions only, if it sweeps'(store) {
    const live = await seeded(store, 'live')
    await seeded(store, 'expired', 1)
    await sleep(30)
    if (store.sweep) {
      assert.ok((await store.sweep()) >= 1)
      assert.equal(await store.sweep(), 0)
    }
    assert.equal(await store.read(live, HOUR), 'live')
  },

  async 'keeps every change of 50 parallel requests over two managers'(store) {
    const start = (): SessionManager => new SessionManager(store, { sweepInterval: false })
    const [one, other] = [start(), start()]
    const first = await one.open(undefined)
    first.put('count', 0)
    const cookie = await one.save(first)
    const request = async (manager: SessionManager): Promise<void> => {
      const session = await manager.open(cookie)
      session.increment('count')
      await manager.save(session)
    }
    await Promise.all(Array.from({ length: 50 }, (_, n) => request(n % 2 ? one : other)))
    assert.equal((await one.open(cookie)).get('count'), 50)
  },
}

/**
 * The rules that every session store keeps, for any test runner. Run them one after another.
 *
 * @example for (const { name, run } of storeContract({ create: () => new MyStore() })) test(name, run)
 */
export function storeContract({ create }: StoreContractOptions): ContractCase[] {
  return Object.entries(CHECKS).map(([name, check]) => ({
    name,
    run: async () => check(await create()),
  }))
}
