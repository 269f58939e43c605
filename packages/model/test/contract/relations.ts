import { resource, whenLoaded } from '@tenonjs/model'
import { expect, it } from 'vitest'
import { names, openBlog, Post, range, Tag, titles, User } from '../blog.js'

async function seed() {
  const ada = await User.create({ name: 'ada' })
  const bob = await ada.related('reports').create({ name: 'bob' })
  const cy = await User.create({ name: 'cy' })
  for (const n of range(3))
    for (const user of [ada, bob])
      await user.related('posts').create({ title: `${user.name}${n}`, views: n })
  return { ada, bob, cy, tags: [await Tag.create({ name: 'x' }), await Tag.create({ name: 'y' })] }
}

export function relations({ url }) {
  it('loads nested relations with one query each', async () => {
    const { during } = await openBlog(url())
    await seed()
    await (await Post.find(1)).related('tags').attach([1, 2], { since: '2020-02-29' })
    await (await Post.find(3)).delete()
    let users
    const queries = await during(
      async () =>
        (users = await User.query().with('posts.tags', 'manager', 'post').orderBy('id').get()),
    )
    expect(queries).toHaveLength(5)
    expect(users.map((user) => [titles(user.posts), user.manager?.name, user.post?.title])).toEqual(
      [
        [['ada1', 'ada3'], undefined, 'ada1'],
        [['bob1', 'bob2', 'bob3'], 'ada', 'bob1'],
        [[], undefined, undefined],
      ],
    )
    expect(users[0].toJSON().posts[0].tags[1]).toEqual({
      id: 2,
      name: 'y',
      pivot: { weight: 1, since: '2020-02-29' },
    })
    expect(() => users[0].reports).toThrow("with('reports')")
    expect(() => User.query().with('posts.tgas')).toThrow('Did you mean "tags"?')
    expect(() => User.query().with('posts', (query) => void query.limit(1))).toThrow(
      'returned no query',
    )
  })

  it('limits a relation for each parent', async () => {
    await openBlog(url())
    await seed()
    const top = (query) => query.orderBy('views', 'desc').limit(2).select('title').with('author')
    const users = await User.query().with('posts', top).orderBy('id').get()
    expect(users.map((user) => titles(user.posts))).toEqual([
      ['ada3', 'ada2'],
      ['bob3', 'bob2'],
      [],
    ])
    await users[0].load('posts', (query) => query.offset(2))
    expect(titles(users[0].posts)).toEqual(['ada3'])
  })

  it('loads the relation of 70,000 parents in chunks', async () => {
    const { db, during } = await openBlog(url())
    for (const block of range(7))
      await db
        .insertInto('users')
        .values(range(10_000).map((n) => ({ name: `${block}-${n}`, is_admin: false })))
        .execute()
    await Post.create({ title: 'last', authorId: await User.query().max('id') })
    let users
    expect(
      await during(async () => (users = await User.query().with('posts').orderBy('id').get())),
    ).toHaveLength(8)
    expect([users.length, titles(users.at(-1).posts)]).toEqual([70_000, ['last']])
  })

  it('counts relations, and filters by them', async () => {
    await openBlog(url())
    await seed()
    await (await Post.find(2)).related('tags').attach(2, { weight: 7 })
    const users = User.query().orderBy('id')
    const counted = await User.query()
      .withCount('posts', (query) => query.where('views', '>', 1))
      .withCount('reports')
      .orderBy('postsCount')
      .orderBy('reportsCount')
      .get()
    expect(counted.map((user) => user.toJSON())).toMatchObject([
      { name: 'cy', postsCount: 0 },
      { name: 'bob', postsCount: 2, reportsCount: 0 },
      { name: 'ada', postsCount: 2, reportsCount: 1 },
    ])
    const heavy = (posts) => posts.whereHas('tags', (tags) => tags.wherePivot('weight', '>', 5))
    expect(names(await users.whereHas('posts', heavy).get())).toEqual(['bob'])
    expect(
      names(
        await users
          .whereHas('manager', (query) => query.where((eb) => eb('name', '=', 'ada')))
          .get(),
      ),
    ).toEqual(['bob'])
    expect(names(await users.whereDoesntHave('posts').get())).toEqual(['cy'])
    expect(names(await users.whereCount('posts', '>=', 3).get())).toEqual(['ada', 'bob'])
    expect(await users.whereDoesntHave('posts').delete()).toBe(1)
  })

  it('attaches, syncs and detaches, also concurrently', async () => {
    await openBlog(url())
    const { tags, cy } = await seed()
    const post = await Post.find(1)
    await Promise.all(range(5).map(() => post.related('tags').attach(tags)))
    await post.related('tags').attach(tags[0], { weight: 9 })
    await post.related('tags').create({ name: 'z' }, { weight: 5 })
    const linked = () => post.related('tags').orderByPivot('weight', 'desc').get()
    expect(names(await linked())).toEqual(['x', 'z', 'y'])
    await post.related('tags').sync([1, '2'])
    await post.related('tags').detach(tags[1])
    expect(await linked()).toMatchObject([{ name: 'x', pivot: { weight: 9 } }])
    await expect(post.related('tags').attach('abc')).rejects.toThrow('post_tag.tag_id')
    post.author = cy
    await post.save()
    expect(titles(await cy.related('posts').get())).toEqual(['ada1'])
  })

  it('shapes models, relations and pages with resources', async () => {
    await openBlog(url())
    await seed()
    const person = resource((user) => ({ name: user.name }))
    const entry = resource((post, admin) => ({
      title: post.title,
      views: admin ? post.views : undefined,
      author: whenLoaded(post, 'author', person),
    }))
    expect(JSON.stringify(entry.one(await Post.find(1), false))).toBe('{"data":{"title":"ada1"}}')
    expect(
      entry.many(await Post.query().with('author').paginate({ perPage: 1, page: 2 }), true),
    ).toEqual({
      data: [{ title: 'bob1', views: 1, author: { name: 'bob' } }],
      meta: { page: 2, perPage: 1, total: 6, lastPage: 6 },
    })
  })
}
