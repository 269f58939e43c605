import type { MiddlewaresConfig } from '@tenonjs/middleware'

export default {
  global: { http: ['requestId', 'securityHeaders', 'cors'] },
} satisfies MiddlewaresConfig
