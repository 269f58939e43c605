export type { ServerConfig } from './transport/settings.js'
