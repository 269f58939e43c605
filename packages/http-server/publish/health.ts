import type { HealthConfig } from '@tenonjs/http-server'

export default {
  enabled: false,
  // The key of server.servers that gets the two routes.
  server: 'http',
  livePath: '/health/live',
  readyPath: '/health/ready',
  // How long each check may take.
  timeout: '2s',
  // Classes with a check() method, by name. `false` switches off one that a package added.
  checks: {},
} satisfies HealthConfig
