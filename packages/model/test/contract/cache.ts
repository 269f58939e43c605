import { readFileSync } from 'node:fs'
import { column, model } from '@tenonjs/model'
import { expect, it } from 'vitest'
import { openBlog, Post, range, titles } from '../blog.js'

const selects = (queries) => queries.filter((query) => query.startsWith('select')).length

export function cache({ url }) {
  it('reads rows and misses once, and what it lacks together', async () => {
    const { during } = await openBlog(url())
    for (const n of range(3)) await Post.create({ title: `t${n}` })
    expect(selects(await during(() => Post.findManyFromCache([1, 2, 3, 4])))).toBe(1)
    let found
    expect(
      await during(async () => (found = await Post.findManyFromCache([3, '1', 4, 'x', 3]))),
    ).toEqual([])
    expect(found).toEqual(await Post.findMany([3, 1]))
    await Post.create({ title: 'new' })
    expect((await Post.findFromCache(4)).title).toBe('new')
  })

  it('gives no old row after any kind of write', async () => {
    await openBlog(url())
    const post = await Post.create({ title: 'a' })
    class Other extends model('posts', { id: column.id(), title: column.string() }) {}
    for (const write of [
      () => post.update({ title: 'b' }),
      () => post.increment('views'),
      () => Post.query().where('title', '=', 'b').update({ title: 'c' }),
      () => Post.query().decrement('views', 5),
      () => Post.upsert([{ id: 1, title: 'd' }], { by: ['id'] }),
      () => Other.query().update({ title: 'e' }),
      () => Post.query().delete(),
      () => post.restore(),
      () => Post.query().forceDelete(),
    ]) {
      const before = await Post.findFromCache(1)
      await write()
      expect(await Post.findFromCache(1)).toEqual(await Post.find(1))
      expect(await Post.findFromCache(1)).not.toEqual(before)
    }
  })

  it('gives the new row after a commit, though another request read meanwhile', async () => {
    const { db } = await openBlog(url())
    const post = await Post.create({ title: 'old' })
    const read = () => Post.findManyFromCache([1]).then(titles)
    await db.transaction(async () => {
      await post.update({ title: 'new' })
      expect([await db.withoutTransaction(read), await read()]).toEqual([['old'], ['new']])
    })
    expect(await read()).toEqual(['new'])
    const undone = db.transaction(() =>
      post
        .update({ title: 'undone' })
        .then(read)
        .then(() => Promise.reject(new Error('no'))),
    )
    await expect(undone).rejects.toThrow('no')
    expect(await read()).toEqual(['new'])
  })

  it('holds its promise while readers race a writer', async () => {
    await openBlog(url())
    const post = await Post.create({ title: 'a' })
    let written = 0
    const reader = async () => {
      while (written < 30) {
        const floor = written
        expect((await Post.findFromCache(1)).views).toBeGreaterThanOrEqual(floor)
        await new Promise(setImmediate)
      }
    }
    const writer = async () => {
      for (const views of range(30)) written = (await post.update({ views })).views
    }
    await Promise.all([writer(), reader(), reader()])
  })

  it('reads the first format of an entry, and replaces one with other columns', async () => {
    const { cache: store } = await openBlog(url())
    await Post.create({ title: 'in the table' })
    const { key, entry } = JSON.parse(
      readFileSync(new URL('../samples/cache-entry-v1.json', import.meta.url), 'utf8'),
    )
    await store.set(key, entry)
    expect(await Post.findFromCache(1)).toMatchObject({
      title: 'in the cache',
      createdAt: new Date('2026-01-01'),
    })
    await store.set(key, { ...entry, shape: '1|id=id:integer' })
    expect((await Post.findFromCache(1)).title).toBe('in the table')
  })
}
