import { tableMigrations } from '@tenonjs-internal/test-support/component-tables'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon } from '@tenonjs-internal/test-support/tenon-process'
import { ApiTokens } from '@tenonjs/auth'
import { Database } from '@tenonjs/database'
import { column, model } from '@tenonjs/model'
import { defineJob, Queue, QueueWorker } from '@tenonjs/queue'
import { search } from '@tenonjs/search'
import { createTestApp } from '@tenonjs/testing'
import { expect, test } from 'vitest'

const CONFIG = `import { CamelCasePlugin } from 'kysely'
export default {
  database: { connections: { default: { url: 'sqlite:app.sqlite', plugins: [new CamelCasePlugin()] } } },
  auth: { users: { findById: (id) => ({ id }), findByCredentials() {} } },
  scheduler: { schedules: [{ name: 'tick', every: '1h', handle() {} }] },
}`

const ROUTES = `export default (router) => router.get('/me', () => 'ok', { middleware: ['auth:token'] })`

class User extends model(
  'users',
  { id: column.id(), fullName: column.string() },
  { searchable: ['fullName'] },
) {}

test("a plugin that renames columns breaks none of Tenon's own tables", async () => {
  const components = ['auth', 'queue', 'scheduler', 'search']
  const { path } = tempApp(
    {
      'config/config.js': CONFIG,
      'config/routes.js': ROUTES,
      ...(await tableMigrations(...components)),
    },
    { packages: ['cli', 'database', 'model', 'http-server', ...components], libraries: ['kysely'] },
  )
  const ran: unknown[] = []
  const job = defineJob({ name: 'note' }, (_: null, { id }) => void ran.push(id))
  expect(await runTenon(path, ['migrate'])).toMatchObject({ code: 0 })
  await using app = await createTestApp({ basePath: path, config: { queue: { jobs: [job] } } })
  const { container } = app
  const db = container.get(Database)
  await db.schema
    .createTable('users')
    .addColumn('id', 'integer', (id) => id.primaryKey())
    .addColumn('full_name', 'text')
    .execute()

  const user = await User.create({ fullName: 'Ada Lovelace' })
  const { token } = await container.get(ApiTokens).create(user)
  const id = await container.get(Queue).dispatch(job, null)
  await container.get(QueueWorker).drain()

  expect(await search(User, 'ada').pluck('fullName')).toEqual(['Ada Lovelace'])
  expect((await app.get('/me', { headers: { authorization: `Bearer ${token}` } })).text).toBe('ok')
  expect(ran).toEqual([id])
  expect(await runTenon(path, ['schedule:run', 'tick'])).toMatchObject({ code: 0 })
  expect((await runTenon(path, ['schedule:list'])).stdout).toContain('succeeded')
})
