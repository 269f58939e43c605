import type { ServiceContainer } from '@tenonjs/contracts'
import type { Dispatcher } from './dispatcher.js'
import type { Proxies } from './request/proxies.js'
import type { ActiveRequests } from './server/active-requests.js'
import type { ServerLogger, ServerSettings } from './settings.js'

/** What all the requests of one named server share. */
export interface ServerContext {
  readonly name: string
  readonly settings: ServerSettings
  readonly dispatcher: Dispatcher
  readonly logger: ServerLogger
  readonly container: ServiceContainer | undefined
  readonly activeRequests: ActiveRequests
  readonly proxies: Proxies
}
