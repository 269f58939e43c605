import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto'
import { importPeer } from '@tenonjs/support/component'

/** A stored hash states its own cost. One that asks for more than this is not computed. */
export const MAX_MEMORY_BYTES = 1024 ** 3
export const MAX_PASSES = 16

export interface HashAlgorithm {
  matches(hash: string): boolean
  hash(password: string): Promise<string>
  verify(hash: string, password: string): Promise<boolean>
  /** How a hash with today's settings starts. */
  readonly prefix: string
}

/** The same password gives the same bytes, whichever keyboard composed its characters. */
const normalize = (password: string): string => password.normalize('NFKC')

const base64 = (bytes: Buffer): string => bytes.toString('base64').replaceAll('=', '')

const SCRYPT = /^\$scrypt\$v=1\$ln=([1-9]\d?),r=8,p=([1-9]\d?)\$([\w+/]{22})\$([\w+/]{43})$/

export function scryptAlgorithm({ cost = 15, parallelization = 3 }): HashAlgorithm {
  const prefix = `$scrypt$v=1$ln=${cost},r=8,p=${parallelization}$`
  return {
    prefix,
    matches(hash) {
      const [, ln, p] = SCRYPT.exec(hash) ?? []
      return 1024 * 2 ** Number(ln) <= MAX_MEMORY_BYTES && Number(p) <= MAX_PASSES
    },
    async hash(password) {
      const salt = randomBytes(16)
      const key = await deriveScrypt(password, salt, cost, parallelization)
      return `${prefix}${base64(salt)}$${base64(key)}`
    },
    async verify(hash, password) {
      const [, ln, p, salt, expected] = SCRYPT.exec(hash)!
      const key = await deriveScrypt(password, Buffer.from(salt!, 'base64'), Number(ln), Number(p))
      return timingSafeEqual(key, Buffer.from(expected!, 'base64'))
    },
  }
}

function deriveScrypt(password: string, salt: Buffer, cost: number, p: number): Promise<Buffer> {
  const options = { N: 2 ** cost, r: 8, p, maxmem: 2 * MAX_MEMORY_BYTES }
  return new Promise((resolve, reject) => {
    scrypt(normalize(password), salt, 32, options, (error, key) =>
      error ? reject(error) : resolve(key),
    )
  })
}

const ARGON2 = /^\$argon2(?:id|i)\$v=19\$m=(\d+),t=(\d+),p=(\d+)\$[\w+/]{11,86}\$[\w+/]{16,86}$/

export function loadArgon2(): Promise<typeof import('@node-rs/argon2')> {
  const peer = { name: '@node-rs/argon2', neededBy: 'an argon2 password hash' }
  return importPeer(() => import('@node-rs/argon2'), peer)
}

export function argon2Algorithm(memoryBytes: number, iterations: number): HashAlgorithm {
  const options = {
    memoryCost: Math.floor(memoryBytes / 1024),
    timeCost: iterations,
    parallelism: 1,
  }
  return {
    prefix: `$argon2id$v=19$m=${options.memoryCost},t=${iterations},p=1$`,
    matches(hash) {
      const [, memory, time, lanes] = ARGON2.exec(hash) ?? []
      const passes = Math.max(Number(time), Number(lanes))
      return Number(memory) * 1024 <= MAX_MEMORY_BYTES && passes <= MAX_PASSES
    },
    hash: async (password) => (await loadArgon2()).hash(normalize(password), options),
    async verify(hash, password) {
      const { verify } = await loadArgon2()
      // Other programs write the same format from the password as it was typed.
      for (const form of new Set([normalize(password), password])) {
        // The library throws for a hash that it cannot decode.
        if (await verify(hash, form).catch(() => false)) return true
      }
      return false
    },
  }
}

/** Only read, for accounts that come from PHP and elsewhere. Those do not normalise passwords. */
export const bcrypt = {
  matches: (hash: string): boolean => /^\$2[aby]\$(0[4-9]|1[0-6])\$[./A-Za-z\d]{53}$/.test(hash),
  async verify(hash: string, password: string): Promise<boolean> {
    const { compare } = await import('bcryptjs')
    return compare(password, hash)
  },
}
