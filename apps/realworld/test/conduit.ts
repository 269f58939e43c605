import { randomUUID } from 'node:crypto'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Migrator } from '@tenonjs/database'
import { checkResponses } from '@tenonjs/openapi/testing'
import { createTestApp, type TestApp, type TestResponse } from '@tenonjs/testing'
import { afterAll, expect } from 'vitest'

export type Env = Record<string, string>

export const PASSWORD = 'correct horse'

/** Overrides whatever a developer's shell or .env says, so that no test reaches their data. */
export const ISOLATED: Env = {
  DATABASE_URL: 'sqlite::memory:',
  REDIS_URL: '',
  CACHE_DRIVER: '',
  THROTTLE_DRIVER: '',
  CORS_ORIGINS: '',
  REALWORLD_VERSION: '',
  JWT_SECRET: randomUUID(),
}

/** A folder that is removed after the file's tests. */
export function tempFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'realworld-'))
  afterAll(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

export async function boot(env: Env = {}) {
  const app = await createTestApp({
    env: { ...ISOLATED, ...env },
    config: { crypto: { hash: { scrypt: { cost: 4 } } } },
  })
  await app.container.get(Migrator).migrate()
  await checkResponses(app)
  return app
}

export const unique = (prefix: string) => `${prefix}-${randomUUID().slice(0, 8)}`

export const times = <T>(count: number, work: (index: number) => Promise<T>) =>
  Promise.all(Array.from({ length: count }, (_, index) => work(index)))

export const statuses = (responses: TestResponse[]) =>
  responses.map(({ status }) => status).sort((a, b) => a - b)

/** The JSON of an answer that must have this status. */
export async function body(answer: Promise<TestResponse>, status = 200) {
  const response = await answer
  expect(response.status, response.text).toBe(status)
  return response.json<any>()
}

export const errors = async (answer: Promise<TestResponse>, status: number) =>
  (await body(answer, status)).errors

export function register(app: TestApp, fields = {}) {
  const username = unique('user')
  const user = { username, email: `${username}@example.com`, password: PASSWORD, ...fields }
  return app.post('/api/users', { json: { user } })
}

export const logIn = (app: TestApp, email: string, password = PASSWORD) =>
  app.post('/api/users/login', { json: { user: { email, password } } })

export const holding = (app: TestApp, token: string) =>
  app.client({ headers: { authorization: `Token ${token}` } })

/** A new user, and a client that sends their token. */
export async function signUp(app: TestApp, fields = {}) {
  const { user } = await body(register(app, fields), 201)
  const client = holding(app, user.token)
  const post = (more = {}) => {
    const article = { title: unique('title'), description: 'In short', body: 'At length', ...more }
    return client.post('/api/articles', { json: { article } })
  }
  return {
    ...(user as { username: string; email: string; token: string }),
    client,
    post,
    write: async (more = {}) => (await body(post(more), 201)).article,
    edit: (slug: string, article: object) =>
      client.put(`/api/articles/${slug}`, { json: { article } }),
    comment: (slug: string, text = 'Well said') =>
      client.post(`/api/articles/${slug}/comments`, { json: { comment: { body: text } } }),
    change: (changes: object) => client.put('/api/user', { json: { user: changes } }),
  }
}

export interface Subject {
  readonly app: TestApp
  /** Boots another app on the same stores. */
  readonly another: (env?: Env) => Promise<TestApp>
}
