import { readFileSync } from 'node:fs'
import { Database } from '@tenonjs/database'
import { expect, it } from 'vitest'
import { accountsApp } from './accounts-app.js'

const sample = JSON.parse(readFileSync(new URL('samples/v1.json', import.meta.url), 'utf8'))

it('accepts a session, a cookie, a JWT and links in their first formats', async () => {
  const { app, ada, links } = await accountsApp()({}, { APP_KEY: sample.key })
  Object.assign(ada, sample.user)
  await app.container.get(Database).insertInto('auth_tokens').values(sample.rows).execute()
  const [signedIn, remembered] = [app.client(), app.client()]
  await signedIn.putSession({ auth: sample.login })
  remembered.setCookie('tenon_remember', sample.remember)
  const headers = { authorization: `Bearer ${sample.jwt}` }

  expect((await signedIn.get('/me')).json()).toEqual({ id: 1, viaRemember: false })
  expect((await remembered.get('/me')).json()).toEqual({ id: 1, viaRemember: true })
  expect((await app.get('/api', { headers })).json()).toMatchObject({ id: 1 })
  expect(await links.verifyEmail(ada, sample.verify)).toMatchObject({ id: 1 })
  expect(await links.resetPassword(sample.reset, 'battery staple')).toMatchObject({ id: 1 })
})
