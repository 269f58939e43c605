import { isSignedByAny, signature, toAppKeys, type AppKeys } from './app-keys.js'
import {
  decodePayload,
  encodePayload,
  MAX_TOKEN_LENGTH,
  purposeOf,
  writeOptions,
  type TokenOptions,
} from './payload.js'

const VERSION = 's1'

/** Signs JSON values with HMAC-SHA256. Anyone can read the result, and nobody can change it. */
export class Signer {
  readonly #keys: readonly [Buffer, ...Buffer[]]

  constructor(keys: AppKeys | string) {
    this.#keys = toAppKeys(keys).derive('signer v1')
  }

  sign(value: unknown, options: TokenOptions = {}): string {
    const { purpose, expiresAt } = writeOptions(options)
    const payload = encodePayload(value, expiresAt).toString('base64url')
    return `${VERSION}.${payload}.${signature(this.#keys[0], [purpose, payload])}`
  }

  /** @returns the value, or `undefined` if the text was changed, has expired or has another purpose. */
  unsign<T = unknown>(text: unknown, options: Pick<TokenOptions, 'purpose'> = {}): T | undefined {
    const purpose = purposeOf(options)
    if (typeof text !== 'string' || text.length > MAX_TOKEN_LENGTH) return undefined
    const [version, payload = '', given = '', extra] = text.split('.', 4)
    if (version !== VERSION || extra !== undefined) return undefined
    if (!isSignedByAny(this.#keys, [purpose, payload], given)) return undefined
    return decodePayload(Buffer.from(payload, 'base64url')) as T | undefined
  }
}
