import { env } from '@tenonjs/core'
import type { SessionConfig } from '@tenonjs/session'

export default {
  // 'file', 'redis', 'database', 'memory' (for tests) or a name from `drivers`.
  driver: env('SESSION_DRIVER', 'file'),
  // Your own SessionStore classes, by name.
  drivers: {},

  // How long an unused session lives.
  lifetime: '2h',
  cookie: {
    name: 'tenon_session',
    // Without a `path`, the cookie is for the app's base path.
    httpOnly: true,
    // 'auto' is true on HTTPS. Behind a TLS proxy, set server.trustProxy, or true here.
    secure: 'auto',
    sameSite: 'lax',
    expireOnClose: false,
  },

  csrf: {
    // Paths that need no token, such as '/webhooks/*'.
    except: [],
  },
  // Whether opening a page sets previousUrl(), which costs a write.
  previousUrl: true,

  // The file driver's folder, the Redis driver's key prefix and the database driver's table.
  // Add `connection` to use another Redis or database connection than the default.
  path: 'storage/sessions',
  prefix: 'session:',
  table: 'sessions',

  maxSize: '256kb',
  // A store that takes longer over one call is answered for with a 503.
  timeout: '5s',
  // false leaves expired sessions to `tenon session:gc`.
  sweepInterval: '15m',
} satisfies SessionConfig
