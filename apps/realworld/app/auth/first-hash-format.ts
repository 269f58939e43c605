import { scrypt, timingSafeEqual } from 'node:crypto'
import type { LegacyHash } from '@tenonjs/crypto'

const STORED = /^scrypt-v1:(\d+):([\da-f]{32}):([\da-f]{64})$/

/** Users who have a hash of this format get a current one when they next log in. */
export const firstHashFormat: LegacyHash = {
  matches: (hash) => STORED.test(hash),
  verify(hash, password) {
    const [, cost, salt, expected] = STORED.exec(hash)!
    const options = { N: 2 ** Number(cost), r: 8, p: 3, maxmem: 512 * 1024 * 1024 }
    return new Promise((resolve, reject) => {
      scrypt(password.normalize('NFKC'), salt!, 32, options, (error, key) =>
        error ? reject(error) : resolve(timingSafeEqual(key, Buffer.from(expected!, 'hex'))),
      )
    })
  },
}
