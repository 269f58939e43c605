import { cursorPaginate, paginate, sql } from '@tenonjs/database'
import { column, model } from '@tenonjs/model'
import { expect, it } from 'vitest'
import { openBlog, Post, range, Sample } from '../blog.js'

export async function allPages(fetch) {
  const rows = []
  let cursor
  do {
    const page = await fetch({ cursor, perPage: 2 })
    rows.push(...page.data)
    cursor = page.meta.nextCursor
  } while (cursor && rows.length < 1000)
  return rows
}

const ids = (rows) => rows.map(({ id }) => Number(id))

export function pages({ url, dialect }) {
  it('pages by number, with a bounded size and links', async () => {
    const { db } = await openBlog(url())
    for (const n of range(5)) await Post.create({ title: `t${n % 2}` })
    const page = await Post.query()
      .orderBy('title')
      .paginate({ page: '2', perPage: '2', url: '//posts?q=a b&page=2#top' })
    expect([ids(page.data), page.meta]).toEqual([
      [1, 3],
      { page: 2, perPage: 2, total: 5, lastPage: 3 },
    ])
    expect(page.links).toMatchObject({
      previous: '/posts?q=a+b&page=1',
      next: '/posts?q=a+b&page=3',
    })
    expect(await Post.query().paginate({ page: 9, perPage: 5000 })).toEqual({
      data: [],
      meta: { page: 9, perPage: 100, total: 5, lastPage: 1 },
    })
    for (const bad of [0, -1, 1.5, 'x', ['1'], '1e3'])
      await expect(Post.query().paginate({ page: bad })).rejects.toMatchObject({ status: 400 })
    const grouped = db.selectFrom('posts').select('title').groupBy('title').orderBy('title')
    expect(await paginate(grouped, { perPage: 1 })).toMatchObject({
      data: [{ title: 't0' }],
      meta: { total: 2 },
    })
    const joined = db
      .selectFrom('posts')
      .innerJoin('posts as other', 'other.id', 'posts.id')
      .selectAll()
    expect((await paginate(joined.where('posts.id', '>', 1), { perPage: 1 })).meta.total).toBe(4)
  })

  it('gives every row once by cursor, over nulls, ties and microseconds', async () => {
    const { db } = await openBlog(url())
    for (const id of range(11)) {
      const fraction = `00:00:00.00000${id % 4}`
      const at =
        id % 5 === 0
          ? null
          : dialect === 'mysql'
            ? `2026-01-01 ${fraction}`
            : `2026-01-01T${fraction}Z`
      await db
        .insertInto('samples')
        .values({ id, at, count: id % 3 || null })
        .execute()
    }
    for (const direction of ['asc', 'desc']) {
      const models = Sample.query().orderBy('at', direction).orderBy('count')
      expect(ids(await allPages((options) => models.cursorPaginate(options)))).toEqual(
        ids((await models.paginate()).data),
      )
      const plain = db
        .selectFrom('samples')
        .select(['id', 'count as n'])
        .orderBy('n', direction)
        .orderBy('at', 'desc')
      expect(await allPages((options) => cursorPaginate(plain, options))).toEqual(
        await plain.orderBy('id', 'desc').execute(),
      )
    }
    const forged = (...values) => Buffer.from(JSON.stringify(values)).toString('base64url')
    for (const cursor of ['x', ['a'], forged(1), forged(2, 1), forged(1, { a: 1 })])
      await expect(Sample.query().cursorPaginate({ cursor })).rejects.toMatchObject({ status: 400 })
    const text = await Sample.query()
      .cursorPaginate({ cursor: forged(1, "' or 1=1") })
      .catch((error) => error)
    expect(text.status ?? text.meta.perPage).toBe(dialect === 'postgres' ? 400 : 20)
  })

  it('names the caller in the stack of a query that fails', async () => {
    await openBlog(url())
    class Lost extends model('no_such_table', { id: column.id() }) {}
    const queries = [() => Lost.find(1), () => Lost.query().get(), () => Lost.create({})]
    async function theCaller(query) {
      await query()
    }

    for (const query of queries)
      expect((await theCaller(query).catch((error) => error)).stack).toContain('theCaller')
  })

  it('follows a cursor of the first format', async () => {
    await openBlog(url())
    const posts = []
    for (const title of ['a', 'b', 'c']) posts.push(await Post.create({ title }))

    const { data } = await Post.query()
      .orderBy('title')
      .cursorPaginate({ cursor: 'WzEsImEiLCI5OTk5OTkiXQ' })

    expect(ids(data)).toEqual(ids(posts.slice(1)))
  })

  it('walks all rows in chunks while they change, and as a stream', async () => {
    const { db } = await openBlog(url())
    for (const n of range(7)) await Post.create({ title: `t${n}` })
    const sizes = []
    for await (const posts of Post.query().where('views', '=', 0).chunk(3)) {
      sizes.push(posts.length)
      for (const post of posts) await post.update({ views: 1 })
    }
    expect(sizes).toEqual([3, 3, 1])
    const streamed = async () => {
      const seen = []
      for await (const post of Post.query()
        .with('author')
        .orderBy(sql`id`, 'desc')
        .stream(3))
        seen.push(post.author ?? post.id)
      return seen
    }
    expect([await streamed(), await db.transaction(streamed)]).toEqual([
      range(7).reverse(),
      range(7).reverse(),
    ])
  })
}
