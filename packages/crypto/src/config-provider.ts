import type { ComponentConfig } from '@tenonjs/contracts'
import { env } from '@tenonjs/support'
import { AppKeys } from './app-keys.js'
import { CRYPTO_SHAPE, type CryptoConfig } from './crypto-config.js'
import { createKeys, CryptoProvider } from './crypto-provider.js'
import { Encrypter } from './encrypter.js'
import { Hasher } from './hashing/hasher.js'
import { keyCommand } from './key-command.js'
import { SecureCookies } from './secure-cookies.js'
import { SignedMiddleware } from './signed-middleware.js'
import { Signer } from './signer.js'
import { UrlSigner } from './url-signer.js'

export function ConfigProvider(): ComponentConfig {
  const mode = env('NODE_ENV')
  return {
    dependencies: [
      { provide: AppKeys, useFactory: (container) => createKeys(container, mode) },
      { provide: Encrypter, useClass: Encrypter, inject: [AppKeys] },
      { provide: Signer, useClass: Signer, inject: [AppKeys] },
      { provide: UrlSigner, useClass: UrlSigner, inject: [AppKeys] },
      { provide: SecureCookies, useClass: SecureCookies, inject: [AppKeys] },
      { provide: Hasher, useClass: Hasher, inject: [{ config: 'crypto.hash' }] },
    ],
    providers: [CryptoProvider],
    commands: [keyCommand],
    middlewares: { aliases: { signed: SignedMiddleware } },
    crypto: {
      key: env('APP_KEY'),
      previousKeys: env('APP_PREVIOUS_KEYS', []),
      hash: {
        driver: 'scrypt',
        scrypt: { cost: 15, parallelization: 3 },
        argon2: { memory: '19mb', iterations: 2 },
        concurrency: 2,
        legacy: [],
      },
    } satisfies CryptoConfig,
    configSchemas: { crypto: CRYPTO_SHAPE },
    publish: [
      {
        id: 'config',
        description: 'Password hash settings',
        source: new URL('../publish/crypto.ts', import.meta.url),
        destination: 'config/autoload/crypto.ts',
      },
    ],
  }
}
