import type { ListenSettings, ServerSettings } from './transport/settings.js'

/** The `server` section. */
export interface ServerConfig extends Partial<
  Omit<ServerSettings, 'servers' | 'limits' | 'static'>
> {
  readonly servers?: Readonly<Record<string, Partial<ListenSettings>>>
  readonly limits?: Partial<ServerSettings['limits']>
  readonly static?: Partial<ServerSettings['static']>
}
