import { cpSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { repoRoot, tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon } from '@tenonjs-internal/test-support/tenon-process'
import { expect, test } from 'vitest'

const EMBEDDED = 'sqlite:storage/database.sqlite'
const connections = (all: object, more = {}) => ({ database: { connections: all, ...more } })

test.each([
  ['nothing', {}, {}, []],
  ['DATABASE_URL', {}, { DATABASE_URL: 'postgres://db.invalid/shop' }, ['pg']],
  ['the config', connections({ default: { url: EMBEDDED } }), {}, ['libsql']],
  [
    'another default',
    connections(
      { default: { url: EMBEDDED }, main: { url: 'mysql://db.invalid' } },
      { default: 'main' },
    ),
    {},
    ['mysql2'],
  ],
  ['the session driver', {}, { SESSION_DRIVER: 'database' }, ['libsql']],
  ['both', {}, { SESSION_DRIVER: 'database', DATABASE_URL: 'mysql://db.invalid' }, ['mysql2']],
])('tenon check names the database drivers that %s asks for', async (_, config, env, missing) => {
  const app = tempApp(
    { 'config/config.js': `export default ${JSON.stringify(config)}` },
    { packages: ['context', 'database', 'http-message', 'pool', 'session', 'support'] },
  )
  // Copies, from where the drivers that this repository has installed are out of reach.
  const parts = { database: [], session: ['node_modules/devalue', 'node_modules/cookie'] }
  for (const [name, libraries] of Object.entries(parts)) {
    const copy = join(app.path, 'node_modules/@tenonjs', name)
    rmSync(copy)
    for (const part of ['package.json', 'dist', 'publish', ...libraries]) {
      const options = { recursive: true, dereference: true }
      cpSync(join(repoRoot, 'packages', name, part), join(copy, part), options)
    }
  }
  const { code, stderr } = await runTenon(app.path, ['check'], env)
  expect(stderr.match(/(?<=npm install )\w+/g) ?? []).toEqual(missing)
  expect(code).toBe(missing.length)
})
