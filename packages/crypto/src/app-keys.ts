import { createHmac, hkdfSync, randomBytes, timingSafeEqual } from 'node:crypto'
import { TenonError } from '@tenonjs/contracts'

export const MIN_KEY_LENGTH = 32
export const MAX_PREVIOUS_KEYS = 16

/** A new random key: 256 bits, as text that needs no quotes in `.env`. */
export function generateKey(): string {
  return randomBytes(32).toString('hex')
}

/** The app's key and its predecessors. The first key writes, and all of them read. */
export class AppKeys {
  readonly #secrets: readonly string[]
  readonly #derived = new Map<string, readonly [Buffer, ...Buffer[]]>()

  constructor(key: string | undefined, previous: readonly string[] = []) {
    if (!key) throw invalidKey('APP_KEY is not set')
    assertLongEnough(key, 'APP_KEY')
    if (!Array.isArray(previous) || previous.length > MAX_PREVIOUS_KEYS) {
      const summary = `APP_PREVIOUS_KEYS must be a list of ${MAX_PREVIOUS_KEYS} keys at most`
      throw invalidKey(summary, 'Remove the keys that nothing needs any more.')
    }
    for (const [index, one] of previous.entries()) {
      const hint = 'Separate the old keys with commas, each exactly as it was in APP_KEY.'
      assertLongEnough(one, `key ${index + 1} of APP_PREVIOUS_KEYS`, hint)
    }
    this.#secrets = [...new Set([key, ...previous])]
  }

  /**
   * 32 bytes from each key, the current one first, by HKDF-SHA256. Give each use a fixed label of its
   * own, such as `'webhooks v1'`: what one label's keys protect, another's cannot open or forge.
   */
  derive(label: string): readonly [current: Buffer, ...previous: Buffer[]] {
    let keys = this.#derived.get(label)
    if (!keys) {
      const all = this.#secrets.map((one) =>
        Buffer.from(hkdfSync('sha256', one, 'tenon', label, 32)),
      )
      this.#derived.set(label, (keys = all as [Buffer, ...Buffer[]]))
    }
    return keys
  }
}

/** The HMAC-SHA256 of a message, in base64url. */
export function signature(key: Buffer, message: readonly unknown[]): string {
  return createHmac('sha256', key).update(JSON.stringify(message)).digest('base64url')
}

export function isSignedByAny(
  keys: readonly Buffer[],
  message: readonly unknown[],
  given: string,
): boolean {
  const actual = Buffer.from(given)
  return keys.some((key) => {
    const expected = Buffer.from(signature(key, message))
    return expected.length === actual.length && timingSafeEqual(expected, actual)
  })
}

/** Lets a class be made from a key alone: `new Encrypter(key)`. */
export const toAppKeys = (keys: AppKeys | string): AppKeys =>
  keys instanceof AppKeys ? keys : new AppKeys(keys)

function assertLongEnough(key: unknown, name: string, hint?: string): void {
  if (typeof key === 'string' && key.length >= MIN_KEY_LENGTH) return
  throw invalidKey(`${name} must be text of ${MIN_KEY_LENGTH} characters or more`, hint)
}

function invalidKey(
  summary: string,
  hint = 'Run `tenon key:generate`. For a server, `tenon key:generate --show` prints a key to put in its environment.',
): TenonError {
  return new TenonError('TENON_INVALID_KEY', summary, { hint })
}
