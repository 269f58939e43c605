import { readdirSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Passwords, Tokens } from '@realworld/auth'
import { expect, test } from 'vitest'
import { boot, tempFolder, times } from './conduit.js'

const folder = tempFolder()

test('a hash is salted, and outlasts a change of cost', async () => {
  const [first, second] = await times(2, () => new Passwords(4).hash('sésame'))
  const passwords = new Passwords(5)

  expect(first).not.toBe(second)
  expect(await passwords.verify('sésame'.normalize('NFD'), first)).toBe(true)
  expect(await passwords.verify('sesame', first)).toBe(false)
  expect(await passwords.verify('', undefined)).toBe(false)
})

test('a token needs its own secret, and expires', async () => {
  const tokens = new Tokens('a'.repeat(32), '1h')

  expect(await tokens.subjectOf(await tokens.issue('ada'))).toBe('ada')
  for (const other of [new Tokens('b'.repeat(32), '1h'), new Tokens('a'.repeat(32), '0s')]) {
    expect(await tokens.subjectOf(await other.issue('ada'))).toBeUndefined()
  }
})

test('with no JWT_SECRET, apps that start together make one private secret', async () => {
  const secretFile = join(folder, 'new', 'secret')
  const all = await times(3, async () => {
    await using app = await boot({ JWT_SECRET: '' }, { secretFile })
    return app.container.get(Tokens)
  })
  const token = await all[0]!.issue('ada')

  for (const tokens of all) expect(await tokens.subjectOf(token)).toBe('ada')
  expect(readdirSync(join(folder, 'new'))).toEqual(['secret'])
  expect(statSync(secretFile).mode & 0o777).toBe(0o600)
})

test('a short secret stops the boot, and is not shown', async () => {
  const secretFile = join(folder, 'empty')
  writeFileSync(secretFile, '')
  const error = String(await boot({ JWT_SECRET: 'hunter2' }).catch((cause: unknown) => cause))

  expect(error).toMatch(/auth\.secret.*32 characters/)
  expect(error).not.toContain('hunter2')
  await expect(boot({ JWT_SECRET: '' }, { secretFile })).rejects.toThrow('too short')
})
