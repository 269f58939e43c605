import type { RoutingConfig } from '@tenonjs/http-server'

export default {
  // Route files besides config/routes.ts. List that one too, to give it options.
  // files: [{ path: 'config/routes/api', prefix: '/api', middleware: ['throttle:60,1m'] }],
} satisfies RoutingConfig
