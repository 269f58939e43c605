import { resolve } from 'node:path'
import { Application, type ComponentConfig, type ServiceContainer } from '@tenonjs/contracts'
import { env, shape, type Duration } from '@tenonjs/support'
import { Passwords } from './passwords.js'
import { keptSecret, MIN_SECRET_LENGTH } from './secret.js'
import { Tokens } from './tokens.js'

interface AuthConfig {
  /** Signs the tokens. Without it, one is made and kept in `secretFile`. */
  readonly secret: string | undefined
  readonly secretFile: string
  readonly tokenLifetime: Duration
  /** One more doubles the time and the memory that a hash takes. */
  readonly passwordCost: number
}

const authShape = shape.object({
  secret: shape.custom(
    `text of ${MIN_SECRET_LENGTH} characters or more`,
    (value) => typeof value === 'string' && value.length >= MIN_SECRET_LENGTH,
  ),
  secretFile: shape.string(),
  tokenLifetime: shape.duration(),
  passwordCost: shape.integer({ min: 1, max: 18 }),
})

async function createTokens(container: ServiceContainer): Promise<Tokens> {
  const { config, paths } = container.get(Application)
  const { secret, secretFile, tokenLifetime } = config.get<AuthConfig>('auth')
  return new Tokens(secret ?? (await keptSecret(resolve(paths.base, secretFile))), tokenLifetime)
}

/** Tenon finds this through "tenon.config" in package.json, and merges what it returns. */
export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [
      { provide: Passwords, useClass: Passwords, inject: [{ config: 'auth.passwordCost' }] },
      { provide: Tokens, useFactory: createTokens },
    ],
    configSchemas: { auth: authShape },
    auth: {
      secret: env('JWT_SECRET') || undefined,
      secretFile: 'storage/jwt-secret',
      tokenLifetime: '7d',
      passwordCost: 15,
    } satisfies AuthConfig,
  }
}
