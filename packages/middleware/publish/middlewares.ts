import type { MiddlewaresConfig } from '@tenonjs/middleware'

export default {
  // By server: what runs for every request, outermost first.
  // Stock: 'requestId', 'accessLog', 'securityHeaders', 'cors' and 'throttle:60,1m'.
  global: { http: [] },
  // Short names, such as auth: AuthMiddleware.
  aliases: {},
  // Named lists, such as api: ['throttle:60,1m', 'auth'].
  groups: {},
} satisfies MiddlewaresConfig
