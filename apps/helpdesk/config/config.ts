import { env, type ComponentConfig } from '@tenonjs/core'

const appUrl = env('APP_URL') || `http://127.0.0.1:${env('PORT', '9501')}`
const hasRedis = Boolean(env('REDIS_URL'))

export default {
  auth: { url: appUrl, paths: { home: '/tickets' } },
  database: { timezone: 'UTC' },
  filesystem: { disks: { local: { root: env('FILES_PATH', 'storage/files') } } },
  health: { enabled: true },
  mail: { from: env('MAIL_FROM', 'Helpdesk <helpdesk@localhost>') },
  openapi: { enabled: true, include: ['/api/*'], document: { info: { title: 'Helpdesk' } } },
  session: { driver: env('SESSION_DRIVER', hasRedis ? 'redis' : 'database') },
  telemetry: { metrics: { enabled: env('METRICS_ENABLED', 'true') === 'true' } },
  throttle: { driver: env('THROTTLE_DRIVER', hasRedis ? 'redis' : 'memory') },
  view: { shared: { appUrl } },
  websocket: { broadcast: { driver: env('BROADCAST_DRIVER', hasRedis ? 'redis' : 'workers') } },
} satisfies ComponentConfig
