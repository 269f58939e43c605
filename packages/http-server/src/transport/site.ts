import type { ServiceContainer } from '@tenonjs/contracts'
import type { Dispatcher } from './dispatcher.js'
import type { InFlight } from './in-flight.js'
import type { Proxies } from './proxies.js'
import type { ServerLogger, ServerSettings } from './settings.js'

export type { ServerLogger }

/** What all the requests of one named server share. */
export interface Site {
  readonly name: string
  readonly settings: ServerSettings
  readonly dispatcher: Dispatcher
  readonly logger: ServerLogger
  readonly container: ServiceContainer | undefined
  readonly inFlight: InFlight
  readonly proxies: Proxies
}
