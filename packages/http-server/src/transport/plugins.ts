import { messageOf, TenonError } from '@tenonjs/contracts'
import type { ServerSettings } from './settings.js'

export interface ChosenPlugin {
  /** In `server.plugins`. */
  readonly position: number
  readonly plugin: unknown
  readonly options: object
}

/** The entries of `server.plugins` that the server `name` gets. */
export function pluginsOf(settings: ServerSettings, name: string): ChosenPlugin[] {
  const names = Object.keys(settings.servers)
  return settings.plugins.flatMap((entry, position) => {
    const { plugin, options = {}, servers = names } = 'plugin' in entry ? entry : { plugin: entry }
    const unknown = servers.find((server) => !names.includes(server))
    if (unknown !== undefined) {
      throw pluginFailed(position, new Error(`There is no server "${unknown}".`))
    }
    return servers.includes(name) ? [{ position, plugin, options }] : []
  })
}

export function pluginFailed(position: number, cause: unknown): TenonError {
  return new TenonError('TENON_PLUGIN_FAILED', `cannot load server.plugins.${position}`, {
    details: [messageOf(cause)],
    hint: 'Correct the plugin or its options in config/autoload/server.ts.',
    cause,
  })
}
