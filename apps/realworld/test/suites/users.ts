import { expect, test } from 'vitest'
import {
  body,
  errors,
  holding,
  logIn,
  PASSWORD,
  register,
  signUp,
  unique,
  type Subject,
} from '../conduit.js'

export function users(subject: Subject) {
  test('registers, logs in whatever the case of the email, and knows the token', async () => {
    const { app } = subject
    const username = unique('Zoë /')
    const email = `${unique('Zoe')}@Example.com`
    const user = {
      username,
      email,
      bio: '',
      image: '',
      token: expect.stringMatching(/^ey.+\..+\..+$/),
    }

    expect(await body(register(app, { username, email }), 201)).toEqual({ user })
    const login = await body(logIn(app, email.toUpperCase()))
    expect(login).toEqual({ user })
    expect(await body(holding(app, login.user.token).get('/api/user'))).toEqual(login)
    await body(app.get(`/api/profiles/${encodeURIComponent(username)}`))
  })

  test('says which names are taken', async () => {
    const { username, email } = await signUp(subject.app)
    const other = await signUp(subject.app)
    const taken = ['has already been taken']

    expect(
      await errors(register(subject.app, { username, email: email.toUpperCase() }), 422),
    ).toEqual({
      username: taken,
      email: taken,
      body: ['username has already been taken', 'email has already been taken'],
    })
    expect(await errors(other.change({ username: other.username, email }), 422)).toEqual({
      email: taken,
      body: ['email has already been taken'],
    })
  })

  test('changes only what is sent, and takes an empty password for no change', async () => {
    const ada = await signUp(subject.app)
    await body(ada.change({ bio: 'Counts', image: 'https://example.com/a.png', id: 'x' }))
    await body(ada.change({ password: '' }))
    expect((await body(ada.change({ image: null }))).user).toMatchObject({
      bio: 'Counts',
      image: '',
    })
    await body(logIn(subject.app, ada.email))

    const username = unique('renamed')
    await body(ada.change({ username, password: 'new' }))
    await body(logIn(subject.app, ada.email, PASSWORD), 401)
    expect((await body(logIn(subject.app, ada.email, 'new'))).user.username).toBe(username)
    await body(ada.change({}), 422)
    await body(ada.change({ email: null }), 422)
  })

  test('answers an unknown email as it does a wrong password', async () => {
    const { email } = await signUp(subject.app)
    const wrong = await errors(logIn(subject.app, email, 'wrong'), 401)

    expect(wrong.credentials).toEqual(['invalid'])
    expect(await errors(logIn(subject.app, 'nobody@example.com'), 401)).toEqual(wrong)
  })

  test('throttles an email after five failures in a minute', async () => {
    const { app } = subject
    const [ada, bob] = [await signUp(app), await signUp(app)]
    const fail = async (count: number) => {
      for (let i = 0; i < count; i++) await body(logIn(app, ada.email, 'wrong'), 401)
    }
    await fail(4)
    await body(logIn(app, ada.email))
    await fail(1)

    const refused = await logIn(app, ada.email.toUpperCase())
    expect(refused.status).toBe(429)
    expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(0)
    await body(logIn(app, bob.email))
  })

  test('follows and unfollows, for the follower only', async () => {
    const [ada, bob] = [await signUp(subject.app), await signUp(subject.app)]
    const path = `/api/profiles/${bob.username}`
    const profile = (following: boolean) => ({
      profile: { username: bob.username, bio: '', image: '', following },
    })

    expect(await body(ada.client.post(`${path}/follow`))).toEqual(profile(true))
    expect(await body(ada.client.get(path))).toEqual(profile(true))
    expect(await body(bob.client.get(path))).toEqual(profile(false))
    expect(await body(subject.app.get(path))).toEqual(profile(false))
    expect(await body(ada.client.delete(`${path}/follow`))).toEqual(profile(false))
    expect((await errors(ada.client.post(`${path}x/follow`), 404)).profile).toEqual(['not found'])
  })

  test('follows version 2 of the specification when asked', async () => {
    await using app = await subject.another({ REALWORLD_VERSION: '2' })
    const ada = await signUp(app)
    const { slug, author } = await ada.write()

    expect(author).toMatchObject({ bio: null, image: null })
    expect((await body(ada.change({ bio: '' }))).user.bio).toBeNull()
    await body(ada.comment(slug), 201)
    await body(register(app, { username: ada.username }), 409)
    for (const password of ['', '1234567']) await body(ada.change({ password }), 422)
    await body(ada.change({ password: '12345678' }))
  })
}
