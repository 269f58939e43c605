import { statSync } from 'node:fs'
import { join } from 'node:path'
import { startProcess } from '@tenonjs-internal/test-support/tenon-process'
import { scaffold } from 'create-tenon'
import { expect, test } from 'vitest'
import { bin, version, workplace } from './support.js'

test('each new app gets a key of its own, in .env only', () => {
  const place = workplace({})
  scaffold(join(place.path, 'a'))
  scaffold(join(place.path, 'b'), { components: ['crypto'] })

  for (const app of ['a', 'b']) expect(place.read(`${app}/.env`)).toMatch(/^APP_KEY=[\da-f]{64}\n$/)
  expect(place.read('a/.env')).not.toBe(place.read('b/.env'))
  expect(place.read('b/.env.example')).toMatch(/^APP_KEY=$/m)
  expect(statSync(join(place.path, 'a/.env')).mode & 0o777).toBe(0o600)
})

test('adding crypto fills an empty key once, and keeps .env out of git', async () => {
  const place = workplace({
    'package.json': { dependencies: { '@tenonjs/core': `^${version}` } },
    '.env': 'A=1\r\nAPP_KEY=\r\nB=2\r\n',
  })
  const add = () =>
    startProcess(process.execPath, [bin, 'add', 'crypto', '--no-install'], place.path, place.env)
      .finished

  expect((await add()).stdout).toContain('Wrote a random APP_KEY to .env')
  const written = place.read('.env')
  expect(written).toMatch(/^A=1\r\nAPP_KEY=[\da-f]{64}\r\nB=2\r\n$/)
  expect(place.read('.gitignore')).toBe('.env\n')
  await add()
  expect(place.read('.env')).toBe(written)
})
