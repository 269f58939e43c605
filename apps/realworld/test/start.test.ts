import { join } from 'node:path'
import { runTenon, serveTenon } from '@tenonjs-internal/test-support/tenon-process'
import { expect, test } from 'vitest'
import { ISOLATED, PASSWORD, tempFolder } from './conduit.js'

const root = join(import.meta.dirname, '..')
const env = {
  ...ISOLATED,
  HOST: '127.0.0.1',
  LOG_LEVEL: 'info',
  DATABASE_URL: `sqlite:${join(tempFolder(), 'database.sqlite')}`,
}

test('the commands behind `start` migrate and serve', async () => {
  expect(await runTenon(root, ['migrate'], env)).toMatchObject({ code: 0 })
  const server = await serveTenon(root, env)

  const response = await fetch(`${server.url}/api/users`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({
      user: { username: 'ada', email: 'ada@example.com', password: PASSWORD },
    }),
  })
  expect(response.status).toBe(201)

  server.child.kill('SIGTERM')
  expect((await server.finished).code).toBe(0)
})
