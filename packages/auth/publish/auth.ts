import type { AuthConfig } from '@tenonjs/auth'

export default {
  // A model, or a UserProvider. Without it, the model named User.
  // users: User,
  fields: {
    identifier: 'email',
    password: 'password',
    email: 'email',
    verifiedAt: 'emailVerifiedAt',
  },
  // The guard of the middleware `auth`: 'session', 'token' or 'jwt'.
  default: 'session',
  // guards: { jwt: { lifetime: '1h' } },
  // Failed attempts: on one account from one address, on one account, and from one address.
  throttle: {
    pair: { limit: 5, window: '1m' },
    account: { limit: 100, window: '1h' },
    address: { limit: 100, window: '10m' },
  },
  lifetimes: { remember: '30d', reset: '1h', verification: '1d' },
  paths: { login: '/login', home: '/', reset: '/reset-password', verify: '/verify-email' },
  // Abilities that belong to no model: { 'see-reports': (user: User) => user.isAdmin }.
  gates: {},
} satisfies AuthConfig
