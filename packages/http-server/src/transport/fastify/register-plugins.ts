import { withDeadline } from '@tenonjs/support'
import type { FastifyInstance, FastifyPluginAsync } from 'fastify'
import { pluginFailed, type ChosenPlugin } from '../plugins.js'

const LOAD_TIMEOUT_MS = 30_000

export async function registerPlugins(
  fastify: FastifyInstance,
  plugins: readonly ChosenPlugin[],
): Promise<void> {
  for (const { position, plugin, options } of plugins) {
    try {
      await withDeadline(
        fastify.register(plugin as FastifyPluginAsync, options),
        LOAD_TIMEOUT_MS,
        () => new Error('It did not finish in 30s. It must be async, or call done().'),
      )
    } catch (cause) {
      throw pluginFailed(position, cause)
    }
  }
}
