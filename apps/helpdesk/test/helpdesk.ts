import { Migrator } from '@tenonjs/database'
import { createTestApp } from '@tenonjs/testing'
import { onTestFinished } from 'vitest'
import { User } from '../app/models/user.js'

/** Settings that a developer's own `.env` must not change. */
export const ISOLATED = {
  APP_KEY: 'a key that only the tests of the helpdesk use',
  APP_URL: 'http://helpdesk.test',
  REDIS_URL: '',
  MAIL_DRIVER: 'memory',
  METRICS_ENABLED: 'true',
}

/** The app on a database in memory, with two customers and an agent. */
export async function helpdesk() {
  const app = await createTestApp({ env: ISOLATED })
  onTestFinished(() => app.close())
  await app.container.get(Migrator).migrate()

  async function visitor(name: string, more = {}) {
    const email = `${name.toLowerCase()}@example.com`
    const user = await User.forceCreate({ name, email, password: '', ...more })
    const client = app.client()
    client.actingAs(user)
    const submit = (path: string, form = {}, files?: Record<string, File>) =>
      client.post(path, { form, files, csrf: true, from: '/tickets/new' })
    return { user, client, submit, page: async (path: string) => (await client.get(path)).text }
  }

  return {
    app,
    ada: await visitor('Ada', { locale: 'fr' }),
    bob: await visitor('Bob'),
    agent: await visitor('Sam', { isAgent: true }),
  }
}
