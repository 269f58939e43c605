import type { MiddlewaresConfig } from '@tenonjs/middleware'
import { Authenticate } from '../../app/middleware/authenticate.js'
import { RequireUser } from '../../app/middleware/require-user.js'

export default {
  global: { http: ['requestId', 'securityHeaders', 'cors'] },
  aliases: { optionalAuth: Authenticate },
  groups: { auth: [Authenticate, RequireUser] },
} satisfies MiddlewaresConfig
