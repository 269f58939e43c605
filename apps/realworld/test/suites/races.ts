import { expect, test } from 'vitest'
import { body, logIn, register, signUp, statuses, times, unique, type Subject } from '../conduit.js'

export function races(subject: Subject) {
  test('one of many gets a username', async () => {
    const username = unique('wanted')
    const answers = await times(10, () => register(subject.app, { username }))

    expect(statuses(answers)).toEqual([201, ...Array(9).fill(422)])
  })

  test('each article with the same title gets a slug of its own', async () => {
    const ada = await signUp(subject.app)
    const title = unique('same')
    const written = await times(20, () => ada.write({ title, tagList: [title] }))

    expect(new Set(written.map(({ slug }) => slug)).size).toBe(20)
    expect((await body(subject.app.get(`/api/articles?tag=${title}`))).articlesCount).toBe(20)
  })

  test('each user counts once, and sees their own answer', async () => {
    const fans = await times(8, () => signUp(subject.app))
    const { slug, author } = await (await signUp(subject.app)).write()
    await times(24, async (index) => {
      const { client, username } = fans[index % 8]!
      await body(client.post(`/api/articles/${slug}/favorite`))
      await body(client.post(`/api/profiles/${author.username}/follow`))
      expect((await body(client.get('/api/user'))).user.username).toBe(username)
    })

    expect(await body(fans[0]!.client.get('/api/articles/feed'))).toMatchObject({
      articles: [{ favoritesCount: 8 }],
      articlesCount: 1,
    })
  })

  test('edits of different fields are all kept, and tag lists do not mix', async () => {
    const ada = await signUp(subject.app)
    const { slug } = await ada.write()
    await Promise.all([
      body(ada.edit(slug, { body: 'B' })),
      body(ada.edit(slug, { description: 'D' })),
      body(ada.change({ bio: 'Bio' })),
      body(ada.change({ image: 'Image' })),
      times(6, (index) => body(ada.edit(slug, { tagList: ['all', `only-${index}`] }))),
    ])

    expect((await body(subject.app.get(`/api/articles/${slug}`))).article).toMatchObject({
      body: 'B',
      description: 'D',
      tagList: ['all', expect.stringMatching(/^only-/)],
      author: { bio: 'Bio', image: 'Image' },
    })
  })

  test("two articles can take each other's title", async () => {
    const ada = await signUp(subject.app)
    const [a, b] = [await ada.write(), await ada.write()]
    const answers = await Promise.all([
      ada.edit(a.slug, { title: b.title }),
      ada.edit(b.slug, { title: a.title }),
    ])

    expect(statuses(answers)).toEqual([200, 200])
  })

  test('a write to an article that is being deleted succeeds or finds nothing', async () => {
    const ada = await signUp(subject.app)
    await times(10, async () => {
      const { slug } = await ada.write()
      const [deleted, ...others] = await Promise.all([
        ada.client.delete(`/api/articles/${slug}`),
        ada.client.post(`/api/articles/${slug}/favorite`),
        ada.comment(slug),
        ada.edit(slug, { tagList: ['late'] }),
      ])
      expect(deleted.status).toBe(204)
      for (const { status } of others) expect([200, 404]).toContain(status)
    })
  })

  test('right passwords all pass, and only five wrong ones get a verdict', async () => {
    const { email } = await signUp(subject.app)

    expect(statuses(await times(20, () => logIn(subject.app, email)))).toEqual(Array(20).fill(200))
    expect(statuses(await times(20, () => logIn(subject.app, email, 'wrong')))).toEqual([
      ...Array(5).fill(401),
      ...Array(15).fill(429),
    ])
  })
}
