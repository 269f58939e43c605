import { append } from '@tenonjs/core'
import type { MiddlewaresConfig } from '@tenonjs/middleware'
import { ServerTiming } from '../../app/middleware/server-timing.js'

export default {
  // Runs for every request, in this order. Also built in: cors, securityHeaders, accessLog.
  global: { http: ['requestId', ServerTiming] },
  // Adds to the session and CSRF check: a form that fails validation comes back with its errors.
  groups: { web: append(['forms']) },
} satisfies MiddlewaresConfig
