import { Database } from '@tenonjs/database'
import { expect, test, vi } from 'vitest'
import { Tags } from '../../app/services/tags.js'
import { body, errors, signUp, times, unique, type Subject } from '../conduit.js'

export function articles(subject: Subject) {
  const tags = async () => (await body(subject.app.get('/api/tags'))).tags

  test('writes an article, and lists it without its body', async () => {
    const ada = await signUp(subject.app)
    const text = "Ünï 🐯 '; drop table articles; --\n"
    const article = await ada.write({
      title: 'Café: it’s open!',
      body: text,
      tagList: ['b', ' a', 'b', ''],
    })
    const summary = {
      slug: 'cafe-its-open',
      title: 'Café: it’s open!',
      description: 'In short',
      tagList: ['a', 'b'],
      createdAt: expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/),
      updatedAt: article.createdAt,
      favorited: false,
      favoritesCount: 0,
      author: { username: ada.username, bio: '', image: '', following: false },
    }

    expect(article).toEqual({ ...summary, body: text })
    expect(await body(subject.app.get('/api/articles/cafe-its-open'))).toEqual({ article })
    expect(await body(subject.app.get('/api/articles?limit=1'))).toEqual({
      articles: [summary],
      articlesCount: expect.any(Number),
    })
  })

  test('lists articles with their bodies in version 1.0, at most 100 of them', async () => {
    await using app = await subject.another({ REALWORLD_VERSION: '1.0' })
    const [ada, bob] = [await signUp(app), await signUp(app)]
    await body(bob.client.post(`/api/profiles/${ada.username}/follow`))
    for (let i = 0; i < 20; i++) await times(5, () => ada.write())
    const newest = await ada.write({ body: 'The last word' })

    for (const path of [`?author=${ada.username}&limit=101`, '/feed?limit=101']) {
      const { articles, articlesCount } = await body(bob.client.get(`/api/articles${path}`))
      expect([articles.length, articlesCount]).toEqual([100, 101])
      expect(articles[0]).toMatchObject({ slug: newest.slug, body: 'The last word' })
    }
  })

  test.each(['Feed', '???', '日本語', 'x'.repeat(500)])(
    'can reach an article titled %.9s',
    async (title) => {
      const { slug } = await (await signUp(subject.app)).write({ title })

      expect((await body(subject.app.get(`/api/articles/${slug}`))).article.title).toBe(title)
    },
  )

  test('edits only what is sent, and moves the slug with the title', async () => {
    const ada = await signUp(subject.app)
    const other = await ada.write()
    const first = await ada.write({ title: other.title, tagList: ['kept'] })

    const { article } = await body(ada.edit(first.slug, { title: first.title, body: 'New' }))
    expect(article).toEqual({ ...first, body: 'New', updatedAt: expect.any(String) })
    expect(article.updatedAt > first.updatedAt).toBe(true)

    const title = unique('renamed')
    const renamed = await body(ada.edit(first.slug, { title, tagList: [] }))
    expect(renamed.article).toMatchObject({ slug: title, tagList: [] })
    expect((await errors(ada.edit(first.slug, {}), 404)).article).toEqual(['not found'])
    await body(ada.edit(title, { tagList: null }), 422)
    expect((await body(ada.edit(title, { title: other.title }))).article.slug).not.toBe(other.slug)
  })

  test("nobody edits or deletes another's article", async () => {
    const [ada, eve] = [await signUp(subject.app), await signUp(subject.app)]
    const article = await ada.write()
    const path = `/api/articles/${article.slug}`

    expect((await errors(eve.edit(article.slug, { body: 'Mine' }), 403)).article).toEqual([
      'forbidden',
    ])
    await body(eve.client.delete(path), 403)
    expect(await body(subject.app.get(path))).toEqual({ article })

    await body(eve.comment(article.slug))
    await body(eve.client.post(`${path}/favorite`))
    expect(await ada.client.delete(path)).toMatchObject({ status: 204, text: '' })
    await body(subject.app.get(path), 404)
  })

  test('filters, pages and feeds, the newest first', async () => {
    const [ada, bob] = [await signUp(subject.app), await signUp(subject.app)]
    const tag = unique('tag')
    const a = (await ada.write({ tagList: [tag, 'other'] })).slug
    const b = (await bob.write({ tagList: [tag] })).slug
    const c = (await ada.write()).slug
    await body(bob.client.post(`/api/articles/${a}/favorite`))
    const list = async (rest: string) => {
      const { articles, articlesCount } = await body(bob.client.get(`/api/articles${rest}`))
      return [articlesCount, ...articles.map(({ slug }: { slug: string }) => slug)]
    }

    expect(await list(`?tag=${tag}`)).toEqual([2, b, a])
    expect(await list(`?author=${ada.username}`)).toEqual([2, c, a])
    expect(await list(`?author=${ada.username}&tag=${tag}`)).toEqual([1, a])
    expect(await list(`?favorited=${bob.username}&tag=`)).toEqual([1, a])
    expect(await list(`?tag=${tag}&limit=1&offset=1`)).toEqual([2, a])
    expect(await list(`?tag=${tag}&limit=9999999999&offset=9999999999`)).toEqual([2])
    expect(await list('?author=nobody')).toEqual([0])
    expect(await list('/feed')).toEqual([0])
    await body(bob.client.post(`/api/profiles/${ada.username}/follow`))
    expect(await list('/feed')).toEqual([2, c, a])
    expect((await body(bob.client.get('/api/articles/feed?offset=1'))).articles).toMatchObject([
      { slug: a, tagList: ['other', tag], favorited: true, author: { following: true } },
    ])
  })

  test('counts favourites, and marks only your own', async () => {
    const [ada, bob] = [await signUp(subject.app), await signUp(subject.app)]
    const path = `/api/articles/${(await ada.write()).slug}`
    const state = (favorited: boolean, favoritesCount: number) => ({
      article: { favorited, favoritesCount },
    })

    expect(await body(ada.client.post(`${path}/favorite`))).toMatchObject(state(true, 1))
    expect(await body(subject.app.get(path))).toMatchObject(state(false, 1))
    expect(await body(bob.client.delete(`${path}/favorite`))).toMatchObject(state(false, 1))
    expect(await body(ada.client.delete(`${path}/favorite`))).toMatchObject(state(false, 0))
  })

  test('caches the tag list until an article changes', async () => {
    const ada = await signUp(subject.app)
    const [first, second, unseen] = [unique('a'), unique('b'), unique('c')]
    await tags()
    const { slug } = await ada.write({ tagList: [first] })
    expect(await tags()).toContain(first)

    const db = subject.app.container.get(Database)
    await db.updateTable('article_tags').set({ tag: unseen }).where('tag', '=', first).execute()
    expect(await tags()).not.toContain(unseen)

    await body(ada.edit(slug, { tagList: [second] }))
    expect(await tags()).toContain(second)
    await ada.client.delete(`/api/articles/${slug}`)
    expect(await tags()).not.toContain(second)
  })

  test('keeps no part of a write that fails, and does not say why', async () => {
    await using app = await subject.another({ LOG_LEVEL: 'silent' })
    const ada = await signUp(app)
    const article = await ada.write()
    vi.spyOn(app.container.get(Tags), 'replace').mockRejectedValue(new Error('disk full'))

    expect(await errors(ada.post(), 500)).toEqual({ body: ['Internal Server Error'] })
    await body(ada.edit(article.slug, { title: 'Lost', body: 'Lost', tagList: [] }), 500)
    expect((await body(app.get(`/api/articles?author=${ada.username}`))).articlesCount).toBe(1)
    expect(await body(app.get(`/api/articles/${article.slug}`))).toEqual({ article })
  })
}
