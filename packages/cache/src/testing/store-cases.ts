import assert from 'node:assert/strict'
import { eventually, times, type Cases } from './fixture.js'

const ODD_KEYS = [
  '',
  ' ',
  'a',
  'A',
  '../../x',
  'a/b\\c',
  '\0',
  '\n',
  '*',
  '[a]',
  '?',
  '{a}',
  'é',
  'e\u0301',
  '😀',
  '__proto__',
  'CON',
  'k'.repeat(5000),
]

/** What a store's own methods must do. */
export const storeCases: Cases = {
  async 'keeps, replaces and deletes text'({ store, prefix }) {
    const key = `${prefix}a`
    assert.equal(await store.get(key), undefined)
    for (const text of ['one', '', 'line\nbreak\r\n\0 é😀', 'x'.repeat(300_000)]) {
      await store.set(key, { text })
      assert.equal(await store.get(key), text)
    }
    await store.delete(key)
    await store.delete(key)
    assert.equal(await store.get(key), undefined)
  },

  async 'keeps odd keys apart'({ store, prefix }) {
    for (const key of ODD_KEYS) await store.set(prefix + key, { text: `of ${key}` })
    for (const key of ODD_KEYS) assert.equal(await store.get(prefix + key), `of ${key}`)
  },

  async 'expires entries, and drops the old time when one is replaced'({ store, prefix }) {
    await store.set(`${prefix}renewed`, { text: 'v', ttlMs: 100 })
    await store.set(`${prefix}renewed`, { text: 'v' })
    await store.set(`${prefix}long`, { text: 'v', ttlMs: 90 * 86_400_000 })
    await store.set(`${prefix}set`, { text: 'v', ttlMs: 100 })
    await store.swap(`${prefix}swapped`, undefined, { text: 'v', ttlMs: 100, pinned: true })
    for (const key of ['set', 'swapped']) {
      await eventually(
        'an entry expires',
        async () => (await store.get(prefix + key)) === undefined,
      )
      assert.equal(await store.swap(prefix + key, 'v', undefined), false)
      assert.equal(await store.swap(prefix + key, undefined, { text: 'again' }), true)
    }
    assert.equal(await store.get(`${prefix}renewed`), 'v')
    assert.equal(await store.get(`${prefix}long`), 'v')
  },

  async 'swaps only what it expects'({ store, prefix }) {
    const key = `${prefix}a`
    assert.equal(await store.swap(key, '', { text: 'one' }), false)
    assert.equal(await store.swap(key, undefined, { text: '' }), true)
    assert.equal(await store.swap(key, undefined, { text: 'two' }), false)
    assert.equal(await store.swap(key, 'other', undefined), false)
    assert.equal(await store.swap(key, '', { text: 'two' }), true)
    assert.equal(await store.get(key), 'two')
    assert.equal(await store.swap(key, 'two', undefined), true)
    assert.equal(await store.get(key), undefined)
  },

  async 'lets one of many swaps win'({ store, prefix }) {
    const key = `${prefix}a`
    const won = await times(20, (index) => store.swap(key, undefined, { text: String(index) }))
    assert.equal(won.filter(Boolean).length, 1)
    assert.equal(await store.get(key), String(won.indexOf(true)))
  },

  async 'clears by a literal prefix, pinned entries too'({ store, prefix }) {
    const doomed = Array.from({ length: 20 }, (_, index) => `${prefix}[a]*?\\${index}`)
    const spared = [`${prefix}axy1`, `${prefix}[a]`, `${prefix}x[a]*?\\`]
    for (const [index, key] of [...doomed, ...spared].entries()) {
      await store.swap(key, undefined, { text: 'v', ttlMs: 60_000, pinned: index % 2 === 0 })
      assert.equal(await store.get(key), 'v')
    }
    await store.clear(`${prefix}[a]*?\\`)
    for (const key of doomed) assert.equal(await store.get(key), undefined)
    for (const key of spared) assert.equal(await store.get(key), 'v')
  },
}
