import assert from 'node:assert/strict'
import { randomUUID } from 'node:crypto'
import type { SearchDocument, SearchEngine } from './search-engine.js'

interface Fixture {
  readonly engine: SearchEngine
  readonly index: string
  /** Indexes texts under their keys. */
  readonly add: (texts: Readonly<Record<string, string>>) => Promise<void>
  readonly find: (text: string, limit?: number) => Promise<string[]>
}

const documentOf = (key: string, text: string, weight = 1): SearchDocument => ({
  key,
  fields: [{ name: 'body', text, weight }],
})

const CASES: Readonly<Record<string, (fixture: Fixture) => Promise<void>>> = {
  async 'finds the documents that hold every word'({ add, find }) {
    await add({ a: 'red apple', b: 'green apple', c: 'Red wine' })
    assert.deepEqual(await find('apple RED'), ['a'])
    assert.deepEqual((await find('red')).toSorted(), ['a', 'c'])
    assert.deepEqual(await find('pear'), [])
    assert.equal((await find('apple', 1)).length, 1)
  },

  async 'ranks by frequency and by weight'({ engine, index, add, find }) {
    await add({
      once: 'plum jam on bread',
      often: 'plum plum plum jam',
      x: 'other',
      y: 'things',
      z: 'here',
      w: 'too',
    })
    assert.deepEqual(await find('plum'), ['often', 'once'])
    await engine.update(index, [documentOf('light', 'quince'), documentOf('heavy', 'quince', 5)])
    assert.deepEqual(await find('quince'), ['heavy', 'light'])
  },

  async 'replaces, deletes and flushes, within one index'({ engine, index, add, find }) {
    const other = `${index}_other`
    await engine.update(other, [documentOf('a', 'old')])
    await add({ a: 'old', A: 'old', b: 'old' })
    await add({ a: 'new' })
    await engine.delete(index, ['b', 'missing'])
    assert.deepEqual([await find('old'), await find('new')], [['A'], ['a']])
    await engine.flush(index)
    assert.deepEqual(
      [await find('old'), await engine.search(other, 'old', { limit: 5 })],
      [[], ['a']],
    )
    await engine.flush(other)
  },

  async 'takes no text for an operator'({ add, find }) {
    await add({ mail: 'my e-mail', code: 'C++ AND more', name: "Mr O'Brien" })
    for (const [text, key] of [
      ['e-mail', 'mail'],
      ['C++', 'code'],
      ['AND', 'code'],
      ["o'brien", 'name'],
    ])
      assert.deepEqual(await find(text!), [key])
    for (const text of [
      '',
      ' ',
      '"',
      '*',
      '-',
      "'); --",
      '\\',
      '\0',
      '(',
      'a:b',
      'NEAR(',
      '@3',
      '\ud800',
      'long '.repeat(5000),
    ])
      assert.deepEqual(await find(text), [])
  },

  async 'ignores accents, and splits text that has no spaces'({ add, find }) {
    await add({ fr: 'un café', zh: '全文检索引擎', other: '索性检查' })
    assert.deepEqual(
      [await find('cafe'), await find('CAFÉ'), await find('检索')],
      [['fr'], ['fr'], ['zh']],
    )
  },
}

export interface ContractCase {
  readonly name: string
  readonly run: () => Promise<void>
}

/**
 * The tests that every search engine must pass. Each uses an index of its own.
 *
 * @example for (const { name, run } of engineContract({ create: () => new MeiliEngine() })) test(name, run)
 */
export function engineContract(options: {
  readonly create: () => SearchEngine | Promise<SearchEngine>
}): ContractCase[] {
  return Object.entries(CASES).map(([name, check]) => ({
    name,
    async run() {
      const engine = await options.create()
      const index = `test_${randomUUID().slice(0, 8)}`
      await check({
        engine,
        index,
        add: (texts) =>
          engine.update(
            index,
            Object.entries(texts).map(([key, text]) => documentOf(key, text)),
          ),
        find: (text, limit = 10) => engine.search(index, text, { limit }),
      }).finally(() => engine.flush(index))
    },
  }))
}
