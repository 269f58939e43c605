import { scryptSync, timingSafeEqual } from 'node:crypto'
import { Hasher } from '@tenonjs/crypto'
import { describe, expect, it, vi } from 'vitest'
import samples from './samples/v1.json' with { type: 'json' }

const cheap = { scrypt: { cost: 4 }, argon2: { memory: '64kb', iterations: 1 } } as const

describe.each(['scrypt', 'argon2'] as const)('%s', (driver) => {
  const hasher = new Hasher({ ...cheap, driver })

  it('salts, verifies and normalises', async () => {
    const hash = await hasher.hash('caf\u00e9 \uff21')
    expect(hash).not.toBe(await hasher.hash('caf\u00e9 \uff21'))
    expect(await hasher.verify(hash, 'cafe\u0301 A')).toBe(true)
    expect(await hasher.verify(hash, 'cafe A')).toBe(false)
    expect(hasher.needsRehash(hash)).toBe(false)
    expect(new Hasher({ driver }).needsRehash(hash)).toBe(true)
  })

  it('reads the whole of a long password', async () => {
    const hash = await hasher.hash(`${'a'.repeat(1023)}b`)
    expect(await hasher.verify(hash, 'a'.repeat(1024))).toBe(false)
  })

  it.each(
    [123, ['123'], { toString: () => '123' }, null, undefined, '\ud800', 'x'.repeat(1025)].map(
      (one) => [one],
    ),
  )('refuses a password that is not usable text: %#', async (password) => {
    expect(await hasher.verify(await hasher.hash('123'), password)).toBe(false)
    await expect(hasher.hash(password as never)).rejects.toThrow('TENON_INVALID_PASSWORD')
  })
})

it.each(Object.entries(samples.hashes))('verifies a stored %s hash', async (name, hash) => {
  const hasher = new Hasher()
  expect(await hasher.verify(hash, 'password')).toBe(true)
  expect(await hasher.verify(hash, 'Password')).toBe(false)
  expect(hasher.needsRehash(hash)).toBe(name !== 'scrypt')
})

it('verifies an argon2 hash of a password that was not normalised', async () => {
  const { hash } = await import('@node-rs/argon2')
  const stored = await hash('cafe\u0301', { memoryCost: 64 })
  expect(await new Hasher().verify(stored, 'cafe\u0301')).toBe(true)
})

it.each([
  undefined,
  null,
  '',
  'password',
  samples.hashes.scrypt.replace('ln=15', 'ln=40'),
  samples.hashes.argon2.replace(/m=\d+/, 'm=99999999'),
  samples.hashes.laravel.replace('$10$', '$31$'),
])('does the work of a hash, and says no, for the stored value %j', async (stored) => {
  // The one slot is held, so only a call that queues for real work stays pending.
  let release
  const slow = {
    matches: (hash) => hash === 'slow',
    verify: () => new Promise<boolean>((done) => (release = done)),
  }
  const hasher = new Hasher({ ...cheap, concurrency: 1, legacy: [slow] })
  const held = hasher.verify('slow', 'x')
  const settled = vi.fn()
  const result = hasher.verify(stored, 'password').finally(settled)
  await new Promise(setImmediate)
  expect(settled).not.toHaveBeenCalled()
  release(false)
  expect([await held, await result]).toEqual([false, false])
})

it("verifies an app's own format, and asks for a rehash", async () => {
  const own = {
    matches: (hash) => hash.startsWith('scrypt-v1:'),
    verify(hash, password) {
      const [, cost, salt, key] = hash.split(':')
      const actual = scryptSync(password.normalize('NFKC'), salt, 32, { N: 2 ** cost, p: 3 })
      return timingSafeEqual(actual, Buffer.from(key, 'hex'))
    },
  }
  const hasher = new Hasher({ ...cheap, legacy: [own] })
  expect(await hasher.verify(samples.realworld, 'password')).toBe(true)
  expect(await hasher.verify(samples.realworld, 'other')).toBe(false)
  expect(hasher.needsRehash(samples.realworld)).toBe(true)
})

it('answers 503 past 1,000 waiting hashes, and recovers', async () => {
  const hasher = new Hasher({ scrypt: { cost: 1, parallelization: 1 } })
  const results = await Promise.allSettled(Array.from({ length: 1003 }, () => hasher.hash('a')))
  expect(results.filter(({ status }) => status === 'rejected')).toMatchObject([
    { reason: { status: 503, code: 'TENON_HASHER_BUSY' } },
  ])
  expect(await hasher.hash('a')).toMatch(/^\$scrypt\$v=1\$/)
})
