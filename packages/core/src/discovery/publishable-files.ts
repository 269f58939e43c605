import type { PublishEntry } from '@tenonjs/contracts'
import { resolveLocation } from '../config/config-layer.js'
import { asApp } from '../environment/current-app.js'
import { loadComponent, withBuiltIns } from './component.js'
import { discoverComponents } from './discover-components.js'

export interface Publisher {
  readonly name: string
  /** Calls the component's `ConfigProvider`. Each `source` comes back as an absolute path. */
  entries(): Promise<(PublishEntry & { readonly source: string })[]>
}

/** The app's components, to ask one by one. None of the app's code, config or `.env` is read. */
export function findPublishers(basePath: string): Publisher[] {
  return withBuiltIns(discoverComponents(basePath).components).map((component) => ({
    name: component.name,
    async entries() {
      const noSettings = { variables: new Map<string, string>(), isolated: true }
      const { values, root } = await asApp(noSettings, () => loadComponent(component))
      const entries = (values.publish ?? []) as PublishEntry[]
      return entries.map((entry) => ({ ...entry, source: resolveLocation(entry.source, root) }))
    },
  }))
}
