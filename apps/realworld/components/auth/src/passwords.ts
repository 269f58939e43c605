import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto'

const STORED = /^scrypt-v1:(\d+):([\da-f]{32}):([\da-f]{64})$/

/** Hashes passwords with scrypt. A hash records its cost, so the cost may change later. */
export class Passwords {
  readonly #cost: number

  constructor(cost: number) {
    this.#cost = cost
  }

  async hash(password: string): Promise<string> {
    const salt = randomBytes(16).toString('hex')
    const key = await derive(password, salt, this.#cost)
    return `scrypt-v1:${this.#cost}:${salt}:${key.toString('hex')}`
  }

  /** Takes as long with no hash, so the time does not tell whether an account exists. */
  async verify(password: string, hash: string | undefined): Promise<boolean> {
    const [, cost = this.#cost, salt = '', expected] = STORED.exec(hash ?? '') ?? []
    const key = await derive(password, salt, Number(cost))
    return expected !== undefined && timingSafeEqual(key, Buffer.from(expected, 'hex'))
  }
}

function derive(password: string, salt: string, cost: number): Promise<Buffer> {
  const options = { N: 2 ** cost, r: 8, p: 3, maxmem: 512 * 1024 * 1024 }
  return new Promise((resolve, reject) => {
    scrypt(password.normalize('NFKC'), salt, 32, options, (error, key) =>
      error ? reject(error) : resolve(key),
    )
  })
}
