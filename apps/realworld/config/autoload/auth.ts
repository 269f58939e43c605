import { resolve } from 'node:path'
import type { AuthConfig } from '@tenonjs/auth'
import { currentContainer } from '@tenonjs/context'
import { Application } from '@tenonjs/contracts'
import { env } from '@tenonjs/core'
import { keptSecret } from '../../app/auth/secret.js'
import { User } from '../../app/models/user.js'

const secretFile = (): string =>
  resolve(currentContainer().get(Application).paths.base, 'storage/jwt-secret')

export default {
  users: {
    findById: (id) => User.find(id),
    findByCredentials: ({ email }) => User.findByEmail(email as string),
    update: (user, changes) => user.forceFill(changes).save(),
  },
  fields: { password: 'passwordHash' },
  default: 'jwt',
  throttle: { account: { limit: 5, window: '1m' } },
  guards: {
    jwt: {
      scheme: 'Token',
      secret: env('JWT_SECRET') || (() => keptSecret(secretFile())),
      lifetime: '7d',
      // The specification's clients keep their token after a change of password.
      endsWithPassword: false,
    },
  },
} satisfies AuthConfig
