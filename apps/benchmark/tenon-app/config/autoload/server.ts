import type { ServerConfig } from '@tenonjs/http-server'

// A plugin that does nothing shows what it costs to serve behind Fastify.
const plugins = process.execArgv.includes('--conditions=plugin') ? [async () => {}] : []

export default { plugins } satisfies ServerConfig
