import type { AddressInfo } from 'node:net'
import type { Logger } from '@tenonjs/contracts'
import type { SocketServerConfig } from './socket-config.js'

export type ListenerConfig = Omit<SocketServerConfig, 'handler'>

/** What a server gets from the app. */
export interface ServerHost<Handler> {
  readonly logger: Logger
  /** Calls the handler in a context of its own. It logs a failure, and then resolves to `false`. */
  run(event: string, work: (handler: Handler) => unknown): Promise<boolean>
}

export interface Listener {
  readonly address: AddressInfo
  /** Finishes the messages that have arrived, and closes. */
  close(): Promise<void>
}
