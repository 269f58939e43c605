import { expect, test } from 'vitest'
import { body, errors, signUp, type Subject } from '../conduit.js'

export function comments(subject: Subject) {
  test('adds comments, and lists the newest first', async () => {
    const [ada, bob] = [await signUp(subject.app), await signUp(subject.app)]
    const { slug } = await ada.write()
    const path = `/api/articles/${slug}/comments`
    expect(await body(subject.app.get(path))).toEqual({ comments: [] })

    const first = (await body(bob.comment(slug, 'First'))).comment
    const second = (await body(ada.comment(slug))).comment
    expect(first).toEqual({
      id: expect.any(Number),
      body: 'First',
      createdAt: new Date(first.createdAt).toISOString(),
      updatedAt: first.createdAt,
      author: { username: bob.username, bio: '', image: '', following: false },
    })
    expect(await body(subject.app.get(path))).toEqual({ comments: [second, first] })
    await body(ada.client.post(`/api/profiles/${bob.username}/follow`))
    expect((await body(ada.client.get(path))).comments[1].author.following).toBe(true)
    expect(await errors(ada.comment(slug, ' '), 422)).toEqual({ body: ["can't be blank"] })
  })

  test('only its author deletes a comment, and only under its own article', async () => {
    const [ada, bob] = [await signUp(subject.app), await signUp(subject.app)]
    const [{ slug }, elsewhere] = [await ada.write(), await bob.write()]
    const { comment } = await body(bob.comment(slug))
    const path = `/api/articles/${slug}/comments`

    expect((await errors(ada.client.delete(`${path}/${comment.id}`), 403)).comment).toEqual([
      'forbidden',
    ])
    await body(bob.client.delete(`/api/articles/${elsewhere.slug}/comments/${comment.id}`), 404)
    for (const id of ['999999', '99999999999', '1.5', 'x'])
      await body(bob.client.delete(`${path}/${id}`), 404)
    expect(await body(subject.app.get(path))).toEqual({ comments: [comment] })

    expect((await bob.client.delete(`${path}/${comment.id}`)).status).toBe(204)
    expect(await body(subject.app.get(path))).toEqual({ comments: [] })
  })
}
