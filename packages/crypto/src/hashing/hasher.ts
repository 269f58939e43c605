import { TenonError } from '@tenonjs/contracts'
import { HttpError } from '@tenonjs/http-message'
import { assertShape, parseSize, shape, type Shape, type Size } from '@tenonjs/support'
import {
  argon2Algorithm,
  bcrypt,
  MAX_MEMORY_BYTES,
  MAX_PASSES,
  scryptAlgorithm,
  type HashAlgorithm,
} from './algorithms.js'

const MAX_PASSWORD_LENGTH = 1024
const MAX_WAITING = 1000

/** A format of your own that stored hashes may have. It is only read, and always needs a rehash. */
export interface LegacyHash {
  matches(hash: string): boolean
  /** Gets the password as it was typed. */
  verify(hash: string, password: string): boolean | Promise<boolean>
}

export interface HasherOptions {
  /** For new hashes. Default `'scrypt'`; `'argon2'` needs `@node-rs/argon2`. */
  readonly driver?: 'scrypt' | 'argon2'
  /** N is 2 to the power of `cost`. Defaults: 15 and 3. */
  readonly scrypt?: { readonly cost?: number; readonly parallelization?: number }
  /** Defaults: `'19mb'` and 2. */
  readonly argon2?: { readonly memory?: Size; readonly iterations?: number }
  /** How many hashes run at once. Default 2, which leaves half of Node's thread pool to files. */
  readonly concurrency?: number
  readonly legacy?: readonly LegacyHash[]
}

const passes = shape.integer({ min: 1, max: MAX_PASSES })

export const HASHER_SHAPE: Shape = shape.object({
  driver: shape.oneOf('scrypt', 'argon2'),
  scrypt: shape.object({ cost: shape.integer({ min: 1, max: 20 }), parallelization: passes }),
  argon2: shape.object({
    memory: shape.custom("a size from '8kb' to '1gb'", (value) => {
      const bytes = shape.size().accepts(value) ? parseSize(value as Size) : 0
      return bytes >= 8192 && bytes <= MAX_MEMORY_BYTES
    }),
    iterations: passes,
  }),
  concurrency: shape.integer({ min: 1 }),
  legacy: shape.list(shape.methods('matches', 'verify')),
})

/** Hashes passwords with scrypt or argon2id, and also verifies bcrypt and formats of your own. */
export class Hasher {
  readonly #current: HashAlgorithm
  readonly #formats: readonly LegacyHash[]
  readonly #waiting: (() => void)[] = []
  #free: number

  constructor(options: HasherOptions = {}) {
    assertShape(HASHER_SHAPE, options, 'hasher options')
    const { memory = '19mb', iterations = 2 } = options.argon2 ?? {}
    const scrypt = scryptAlgorithm(options.scrypt ?? {})
    const argon2 = argon2Algorithm(parseSize(memory), iterations)
    this.#current = options.driver === 'argon2' ? argon2 : scrypt
    this.#formats = [scrypt, argon2, bcrypt, ...(options.legacy ?? [])]
    this.#free = options.concurrency ?? 2
  }

  async hash(password: string): Promise<string> {
    if (!isPassword(password)) {
      const summary = `a password must be well-formed text of ${MAX_PASSWORD_LENGTH} characters at most`
      const hint = 'Validate the input before you hash it.'
      throw new TenonError('TENON_INVALID_PASSWORD', summary, { hint })
    }
    return this.#limited(() => this.#current.hash(password))
  }

  /**
   * With no hash, or one of an unknown format, it takes as long as with a current one and gives
   * `false`. So pass `user?.password`, and the time does not tell whether the account exists.
   */
  async verify(hash: string | null | undefined, password: unknown): Promise<boolean> {
    if (!isPassword(password)) return false
    const format = typeof hash === 'string' && this.#formats.find((one) => one.matches(hash))
    return this.#limited(async () => {
      if (format) return (await format.verify(hash, password)) === true
      await this.#current.hash(password)
      return false
    })
  }

  /** Whether the hash has another format or cost than `hash()` gives today. */
  needsRehash(hash: string): boolean {
    return typeof hash !== 'string' || !hash.startsWith(this.#current.prefix)
  }

  async #limited<T>(work: () => Promise<T>): Promise<T> {
    if (this.#free > 0) this.#free--
    else if (this.#waiting.length < MAX_WAITING) {
      await new Promise<void>((resolve) => this.#waiting.push(resolve))
    } else {
      throw new HttpError(503, 'Too many passwords are being checked', {
        code: 'TENON_HASHER_BUSY',
        hint: 'Throttle the route, or raise crypto.hash.concurrency and UV_THREADPOOL_SIZE.',
      })
    }
    try {
      return await work()
    } finally {
      const next = this.#waiting.shift()
      if (next) next()
      else this.#free++
    }
  }
}

/** UTF-8 writes every lone surrogate as U+FFFD, so different passwords with one would be equal. */
function isPassword(value: unknown): value is string {
  return typeof value === 'string' && value.length <= MAX_PASSWORD_LENGTH && !/\p{Cs}/u.test(value)
}
