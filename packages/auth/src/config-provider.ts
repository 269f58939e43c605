import { Application, EventDispatcher, type ComponentConfig } from '@tenonjs/contracts'
import { Hasher } from '@tenonjs/crypto'
import { RateLimiter } from '@tenonjs/middleware'
import { env } from '@tenonjs/support'
import { AccountLinks } from './account-links.js'
import { authShape, DEFAULTS } from './auth-config.js'
import { AuthProvider } from './auth-provider.js'
import { auth, Auth } from './auth.js'
import { commands } from './commands/commands.js'
import { RequestUser } from './current-user.js'
import { canInView, Gate } from './gate.js'
import { ApiTokens } from './guards/api-tokens.js'
import { Guards } from './guards/guards.js'
import {
  AbilitiesMiddleware,
  AuthMiddleware,
  CanMiddleware,
  GuestMiddleware,
  OptionalAuthMiddleware,
  VerifiedMiddleware,
} from './middleware.js'
import { Oidc } from './oidc.js'
import { PasswordCheck } from './passwords.js'
import { TokenStore } from './token-store.js'
import { Users } from './users.js'

const settings = { config: 'auth' }

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [
      { provide: Users, useClass: Users, inject: [Application] },
      { provide: TokenStore, useClass: TokenStore, inject: [Application] },
      { provide: Gate, useClass: Gate, inject: [Application] },
      { provide: ApiTokens, useClass: ApiTokens, inject: [Users, TokenStore] },
      { provide: Guards, useClass: Guards, inject: [Application, Users, TokenStore, ApiTokens] },
      {
        provide: PasswordCheck,
        useClass: PasswordCheck,
        inject: [settings, Users, Hasher, RateLimiter, EventDispatcher],
      },
      {
        provide: Auth,
        useClass: Auth,
        inject: [settings, Users, Guards, PasswordCheck, Hasher, EventDispatcher],
      },
      {
        provide: AccountLinks,
        useClass: AccountLinks,
        inject: [settings, Users, TokenStore, Hasher, RateLimiter, EventDispatcher],
      },
      { provide: Oidc, useClass: Oidc, inject: [settings, Guards] },
      {
        provide: RequestUser,
        scope: 'transient',
        inject: [Auth],
        useFactory: (container) => container.get(Auth).requireUser(),
      },
      {
        // For the test kit's actingAs().
        provide: Symbol.for('tenon.auth.acting-as'),
        inject: [Guards],
        useFactory:
          (container): Guards['actAs'] =>
          (user, options) =>
            container.get(Guards).actAs(user, options),
      },
    ],
    providers: [AuthProvider],
    commands,
    middlewares: {
      aliases: {
        auth: AuthMiddleware,
        'auth.optional': OptionalAuthMiddleware,
        guest: GuestMiddleware,
        verified: VerifiedMiddleware,
        abilities: AbilitiesMiddleware,
        can: CanMiddleware,
      },
      groups: { web: ['auth.optional:session'] },
    },
    view: { shared: { currentUser: () => auth().user, can: canInView } },
    auth: { ...DEFAULTS, url: env('APP_URL') || undefined },
    configSchemas: { auth: authShape },
    publish: [
      {
        id: 'config',
        description: 'Guards, users and limits on signing in',
        source: new URL('../publish/auth.ts', import.meta.url),
        destination: 'config/autoload/auth.ts',
      },
    ],
  }
}
