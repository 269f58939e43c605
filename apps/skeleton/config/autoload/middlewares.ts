import type { MiddlewaresConfig } from '@tenonjs/middleware'
import { ServerTiming } from '../../app/middleware/server-timing.js'

export default {
  // Runs for every request, in this order. Also built in: cors, securityHeaders, accessLog.
  global: { http: ['requestId', ServerTiming] },
} satisfies MiddlewaresConfig
