import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { ServiceProviderClass } from './application.js'
import type { Binding } from './binding.js'
import type { CommandEntry } from './command.js'
import type { ListenerEntry } from './event-dispatcher.js'
import type { AspectClass } from './join-point.js'

/** A file or folder that `tenon vendor:publish` copies into the app. */
export interface PublishEntry {
  readonly id: string
  readonly description?: string
  /** A `file:` URL, or a path from the package's folder. */
  readonly source: URL | string
  /** A path inside the app. */
  readonly destination: string
}

/** What a `ConfigProvider` returns. Any key not named here is plain config. */
export interface ComponentConfig {
  readonly dependencies?: readonly Binding[]
  readonly listeners?: readonly ListenerEntry[]
  readonly commands?: readonly CommandEntry[]
  readonly aspects?: readonly AspectClass[]
  readonly providers?: readonly ServiceProviderClass[]
  readonly annotations?: { readonly scan?: { readonly paths?: readonly (string | URL)[] } }
  readonly publish?: readonly PublishEntry[]
  /** A Standard Schema for each config section that the component owns, checked at boot. */
  readonly configSchemas?: Readonly<Record<string, StandardSchemaV1>>
  readonly [section: string]: unknown
}

export type ConfigProviderFunction = () => ComponentConfig | Promise<ComponentConfig>
