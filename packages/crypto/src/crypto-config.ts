import { shape, type Shape } from '@tenonjs/support'
import { HASHER_SHAPE, type HasherOptions } from './hashing/hasher.js'

/** The `crypto` section. */
export interface CryptoConfig {
  /** `APP_KEY`: any text of 32 characters or more. */
  readonly key?: string | undefined
  /** `APP_PREVIOUS_KEYS`: keys that still decrypt and verify. */
  readonly previousKeys?: readonly string[]
  readonly hash?: HasherOptions
}

// The keys' length is checked by the provider, so that `key:generate` can replace a short one.
export const CRYPTO_SHAPE: Shape = shape.object({
  key: shape.string(),
  previousKeys: shape.list(shape.string()),
  hash: HASHER_SHAPE,
})
