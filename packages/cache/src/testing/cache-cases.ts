import assert from 'node:assert/strict'
import type { Cache } from '../cache.js'
import { eventually, holdLoad, times, type Cases } from './fixture.js'

const WRITES: Readonly<Record<string, [write: (cache: Cache) => Promise<unknown>, left: unknown]>> =
  {
    delete: [(cache) => cache.delete('user:1'), undefined],
    set: [(cache) => cache.set('user:1', 'new'), 'new'],
    add: [(cache) => cache.add('user:1', 'new'), 'new'],
    increment: [(cache) => cache.increment('user:1'), 1],
    clear: [(cache) => cache.clear(), undefined],
    'clear by prefix': [(cache) => cache.clear('user:'), undefined],
  }

/** What a cache guarantees, given a store that works. */
export const cacheCases: Cases = {
  async 'gives equal copies on a miss and on a hit'({ cache }) {
    const rich = {
      at: new Date(0),
      map: new Map([[1n, new Set(['a'])]]),
      bytes: Buffer.from([0, 255]),
      text: '\ud800',
      none: undefined,
    }
    for (const [index, value] of [rich, { list: [1] }, false, null, 0, '', NaN].entries()) {
      const miss = await cache.remember(`${index}`, '1m', () => value)
      const hit = await cache.remember(`${index}`, '1m', () => assert.fail('loaded twice'))
      assert.deepEqual([miss, hit], [value, value])
    }
    ;(await cache.get<{ list: number[] }>('1'))!.list.push(2)
    assert.deepEqual(await cache.get('1'), { list: [1] })
  },

  async 'keeps keys apart that UTF-8 would merge'({ cache }) {
    const keys = ['\ud800', '\ud801', '\ufffd', '\ufffdd800']
    await cache.setMany(keys.map((key, index) => [key, index] as const))
    assert.deepEqual(Object.values(await cache.getMany(keys)), [0, 1, 2, 3])
  },

  async 'loads once for concurrent misses'({ cache, rival }) {
    let loads = 0
    const results = await times(100, (index) =>
      (index % 2 ? cache : rival).remember('a', '1m', () => ++loads),
    )
    assert.deepEqual(new Set(results), new Set([1]))
  },

  async 'does not keep an error'({ cache, rival }) {
    await assert.rejects(
      cache.remember('a', '1m', () => assert.fail('broken')),
      /broken/,
    )
    assert.equal(await rival.remember('a', '1m', () => 'fine'), 'fine')
  },

  ...Object.fromEntries(
    Object.entries(WRITES).map(([name, [write, left]]): [string, Cases[string]] => [
      `lets ${name} win over a load in progress`,
      async ({ cache, rival }) => {
        const finish = await holdLoad(cache, 'user:1')
        assert.equal(await rival.has('user:1'), false)
        await write(rival)
        assert.equal(await finish(), 'old')
        assert.equal(await cache.get('user:1'), left)
      },
    ]),
  ),

  async 'keeps a caller that comes after a delete out of the old load'({ cache, rival }) {
    const finish = await holdLoad(cache, 'a')
    await rival.delete('a')
    assert.equal(await cache.remember('a', '1m', () => 'new'), 'new')
    await finish()
    assert.equal(await cache.get('a'), 'new')
  },

  async 'adds once'({ cache, rival }) {
    const added = await times(20, (index) => (index % 2 ? cache : rival).add('a', index))
    assert.equal(added.filter(Boolean).length, 1)
    assert.equal(await cache.get('a'), added.indexOf(true))
  },

  async 'counts every increment, and keeps the first ttl'({ cache, rival }) {
    const totals = await times(100, (index) => (index % 2 ? cache : rival).increment('n'))
    assert.equal(new Set(totals).size, 100)
    assert.equal(await cache.get('n'), 100)
    await cache.increment('window', 1, '100ms')
    await eventually(
      'a busy counter expires',
      async () => (await cache.increment('window', 1, '1h')) === 1,
    )
  },

  async 'gives a lock to one owner, until it releases or expires'({ cache, rival }) {
    const [mine, theirs] = [cache.lock('job', '1m'), rival.lock('job', '1m')]
    assert.equal(await mine.acquire(), true)
    await cache.clear()
    assert.deepEqual([await theirs.acquire(), await theirs.release()], [false, false])
    assert.equal(await mine.extend('50ms'), true)
    assert.equal(await theirs.acquire({ wait: '20s' }), true)
    assert.deepEqual([await mine.release(), await mine.extend()], [false, false])
    assert.equal(await theirs.release(), true)
  },
}
