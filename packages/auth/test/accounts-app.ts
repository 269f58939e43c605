import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { tableMigrations } from '@tenonjs-internal/test-support/component-tables'
import { AccountLinks, ApiTokens, auth, authorize, Oidc } from '@tenonjs/auth'
import { Hasher } from '@tenonjs/crypto'
import { Migrator } from '@tenonjs/database'
import { HttpResponse } from '@tenonjs/http-message'
import { HttpRouter } from '@tenonjs/http-server'
import { createTestApp, type TestClient } from '@tenonjs/testing'
import { onTestFinished } from 'vitest'

export const PASSWORD = 'correct horse'
export const ADA = { email: 'ada@example.com', password: PASSWORD }

export const signIn = (client: TestClient, fields: object = {}) =>
  client.post('/login', { json: { ...ADA, ...fields }, csrf: true })

/** Gives a function that boots an app with two users, kept in memory, and routes for each guard. */
export function accountsApp() {
  let migrations: Record<string, string> | undefined

  return async (config: object = {}, env: Record<string, string> = {}, others = {}) => {
    migrations ??= await tableMigrations('auth')
    const root = tempApp(migrations, {
      packages: ['auth', 'crypto', 'database', 'session', 'http-server', 'middleware'],
    })
    const password = await new Hasher({ scrypt: { cost: 4 } }).hash(PASSWORD)
    const users = ['ada', 'bob'].map((name, index) => ({
      id: index + 1,
      email: `${name}@example.com`,
      password,
      emailVerifiedAt: null,
    }))
    const provider = {
      findById: (id: string) => structuredClone(users.find((user) => String(user.id) === id)),
      findByCredentials: ({ email }: any) =>
        structuredClone(users.find((user) => user.email === email)),
      update: ({ id }: any, changes: object) => Object.assign(users[id - 1]!, changes),
    }
    const app = await createTestApp({
      basePath: root.path,
      env: { APP_URL: 'http://localhost', DATABASE_URL: 'sqlite::memory:', ...env },
      config: {
        ...others,
        crypto: { hash: { scrypt: { cost: 4 } } },
        auth: { users: provider, gates: { reports: (user: any) => user.id === 1 }, ...config },
      },
    })
    onTestFinished(() => app.close())
    await app.container.get(Migrator).migrate()

    const router = app.container.get(HttpRouter)
    const me = () => ({ id: (auth().user as any)?.id, viaRemember: auth().viaRemember })
    const on = (...middleware: string[]) => ({ middleware })
    router.post(
      '/login',
      async (request) => {
        const { remember, ...credentials } = request.body as any
        return (await auth().attempt(credentials, { remember }))
          ? { next: auth().intended() }
          : HttpResponse.json({}, 422)
      },
      on('web'),
    )
    router.post('/logout', () => auth().logout(), on('web'))
    router.post(
      '/password',
      () => auth().changePassword(auth().requireUser(), 'battery staple'),
      on('web', 'auth'),
    )
    router.get(
      '/link',
      async () => (await app.container.get(AccountLinks).forVerification(users[0]!))!.url,
    )
    router.get('/home', me, on('web'))
    router.get('/me', me, on('web', 'auth'))
    router.get('/verified', me, on('web', 'auth', 'verified'))
    router.get('/api', me, on('auth:token,jwt'))
    router.get('/api/optional', me, on('auth.optional:token'))
    router.get('/api/write', me, on('auth:token', 'abilities:write'))
    router.get('/reports', me, on('web', 'can:reports'))
    router.get('/service', () => authorize('reports'), on('web'))
    router.get('/oidc', () => app.container.get(Oidc).redirect('idp'), on('web'))
    router.get('/oidc/callback', () => app.container.get(Oidc).callback('idp'), on('web'))
    return {
      app,
      users,
      ada: users[0]!,
      tokens: app.container.get(ApiTokens),
      links: app.container.get(AccountLinks),
    }
  }
}
