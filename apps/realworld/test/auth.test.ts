import { createHmac, scryptSync } from 'node:crypto'
import { readdirSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Database } from '@tenonjs/database'
import { expect, test } from 'vitest'
import { keptSecret } from '../app/auth/secret.js'
import { boot, holding, ISOLATED, logIn, signUp, tempFolder, times } from './conduit.js'

const folder = tempFolder()

test('a user with a hash of the first format logs in, and gets a current hash', async () => {
  await using app = await boot()
  const { email } = await signUp(app)
  const db = app.container.get(Database)
  const salt = 'ab'.repeat(16)
  const key = scryptSync('sésame', salt, 32, { N: 16, r: 8, p: 3 }).toString('hex')
  await db
    .updateTable('users')
    .set({ password_hash: `scrypt-v1:4:${salt}:${key}` })
    .execute()

  expect((await logIn(app, email, 'sesame')).status).toBe(401)
  expect((await logIn(app, email, 'sésame'.normalize('NFD'))).status).toBe(200)
  expect(await db.selectFrom('users').select('password_hash').execute()).toEqual([
    { password_hash: expect.stringMatching(/^\$scrypt/) },
  ])
  expect((await logIn(app, email, 'sésame')).status).toBe(200)
})

test('a token needs only its subject and the secret, and expires', async () => {
  await using app = await boot()
  await signUp(app)
  const { id: sub } = await app.container
    .get(Database)
    .selectFrom('users')
    .select('id')
    .executeTakeFirstOrThrow()
  const statusWith = async (secret: string, seconds: number) => {
    const parts = [
      { alg: 'HS256', typ: 'JWT' },
      { sub, exp: Math.floor(Date.now() / 1000) + seconds },
    ]
    const text = parts
      .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
      .join('.')
    const token = `${text}.${createHmac('sha256', secret).update(text).digest('base64url')}`
    return (await holding(app, token).get('/api/user')).status
  }

  expect(await statusWith(ISOLATED.JWT_SECRET!, 60)).toBe(200)
  expect(await statusWith(ISOLATED.JWT_SECRET!, -1)).toBe(401)
  expect(await statusWith('b'.repeat(32), 60)).toBe(401)
})

test('processes that start together make one private secret', async () => {
  const file = join(folder, 'new', 'secret')

  expect(new Set(await times(3, () => keptSecret(file))).size).toBe(1)
  expect(readdirSync(join(folder, 'new'))).toEqual(['secret'])
  expect(statSync(file).mode & 0o777).toBe(0o600)
})

test('a short secret is refused, and is not shown', async () => {
  writeFileSync(join(folder, 'empty'), '')
  const error = String(await boot({ JWT_SECRET: 'hunter2' }).catch((cause: unknown) => cause))

  expect(error).toMatch(/auth\.guards\.jwt\.secret.*32 characters/)
  expect(error).not.toContain('hunter2')
  await expect(keptSecret(join(folder, 'empty'))).rejects.toThrow('too short')
})
