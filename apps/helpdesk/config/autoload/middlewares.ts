import { append } from '@tenonjs/core'
import type { MiddlewaresConfig } from '@tenonjs/middleware'

export default {
  global: { http: ['requestId', 'securityHeaders'] },
  groups: { web: append(['forms']), api: ['auth:token', 'throttle:600,1m'] },
} satisfies MiddlewaresConfig
