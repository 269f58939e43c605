import { messageOf, TenonError } from '@tenonjs/contracts'
import { withDeadline } from '@tenonjs/support'
import type { FastifyInstance, FastifyPluginAsync } from 'fastify'
import type { Site } from './site.js'

const LOAD_TIMEOUT_MS = 30_000

export async function registerPlugins(fastify: FastifyInstance, site: Site): Promise<void> {
  const names = Object.keys(site.settings.servers)
  for (const [position, entry] of site.settings.plugins.entries()) {
    const { plugin, options = {}, servers = names } = 'plugin' in entry ? entry : { plugin: entry }
    try {
      const unknown = servers.find((name) => !names.includes(name))
      if (unknown !== undefined) throw new Error(`There is no server "${unknown}".`)
      if (!servers.includes(site.name)) continue
      await withDeadline(
        fastify.register(plugin as FastifyPluginAsync, options),
        LOAD_TIMEOUT_MS,
        () => new Error('It did not finish in 30s. It must be async, or call done().'),
      )
    } catch (cause) {
      throw new TenonError('TENON_PLUGIN_FAILED', `cannot load server.plugins.${position}`, {
        details: [messageOf(cause)],
        hint: 'Correct the plugin or its options in config/autoload/server.ts.',
        cause,
      })
    }
  }
}
