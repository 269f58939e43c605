import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto'
import { TenonError } from '@tenonjs/contracts'
import { toAppKeys, type AppKeys } from './app-keys.js'
import {
  decodePayload,
  encodePayload,
  MAX_TOKEN_LENGTH,
  purposeOf,
  writeOptions,
  type TokenOptions,
} from './payload.js'

const VERSION = 'e1.'
const CIPHER = 'aes-256-gcm'
const NONCE_BYTES = 12
const GCM = { authTagLength: 16 }

/** Encrypts JSON values with AES-256-GCM, into text that is safe in a URL or a cookie. */
export class Encrypter {
  readonly #keys: readonly [Buffer, ...Buffer[]]

  constructor(keys: AppKeys | string) {
    this.#keys = toAppKeys(keys).derive('encrypter v1')
  }

  encrypt(value: unknown, options: TokenOptions = {}): string {
    const { purpose, expiresAt } = writeOptions(options)
    const nonce = randomBytes(NONCE_BYTES)
    const cipher = createCipheriv(CIPHER, this.#keys[0], nonce, GCM).setAAD(associated(purpose))
    const body = [cipher.update(encodePayload(value, expiresAt)), cipher.final()]
    return VERSION + Buffer.concat([nonce, ...body, cipher.getAuthTag()]).toString('base64url')
  }

  /** @throws if the text was changed, has expired, or is for another purpose or key. */
  decrypt<T = unknown>(text: string, options: Pick<TokenOptions, 'purpose'> = {}): T {
    const payload = this.#open(text, purposeOf(options))
    if (!payload) {
      throw new TenonError('TENON_DECRYPT_FAILED', 'cannot decrypt the text', {
        details: ['It was changed, or was encrypted for another purpose or with another key.'],
        hint: 'If APP_KEY has changed, list the old key in APP_PREVIOUS_KEYS.',
      })
    }
    const value = decodePayload(payload)
    if (value !== undefined) return value as T
    throw new TenonError('TENON_DECRYPT_FAILED', 'the encrypted value has expired', {
      hint: 'Use tryDecrypt() where that is expected.',
    })
  }

  /** For text from a client: gives `undefined` where `decrypt` throws. */
  tryDecrypt<T = unknown>(
    text: unknown,
    options: Pick<TokenOptions, 'purpose'> = {},
  ): T | undefined {
    const payload = this.#open(text, purposeOf(options))
    return payload && (decodePayload(payload) as T | undefined)
  }

  #open(text: unknown, purpose: string): Buffer | undefined {
    if (typeof text !== 'string' || text.length > MAX_TOKEN_LENGTH) return undefined
    const bytes = Buffer.from(text.slice(VERSION.length), 'base64url')
    // Node's decoder skips stray characters, which would give one token many spellings.
    if (VERSION + bytes.toString('base64url') !== text) return undefined
    const tagStart = bytes.length - GCM.authTagLength
    if (tagStart <= NONCE_BYTES) return undefined

    for (const key of this.#keys) {
      const decipher = createDecipheriv(CIPHER, key, bytes.subarray(0, NONCE_BYTES), GCM)
      decipher.setAAD(associated(purpose)).setAuthTag(bytes.subarray(tagStart))
      const payload = decipher.update(bytes.subarray(NONCE_BYTES, tagStart))
      try {
        return Buffer.concat([payload, decipher.final()])
      } catch {
        // The tag does not fit this key.
      }
    }
    return undefined
  }
}

const associated = (purpose: string): Buffer => Buffer.from(JSON.stringify(purpose))
