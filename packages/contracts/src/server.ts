import { markAbstract } from './source-facts.js'

export interface ServerAddress {
  /** The key under `server.servers`. */
  readonly name: string
  /** For a Unix socket, `localhost` and 0. */
  readonly host: string
  readonly port: number
  /** The path of a Unix socket. */
  readonly path?: string
  /** For a Unix socket, `http+unix://` and its percent-encoded path. */
  readonly url: string
}

/** What `Application.start()` starts. `@tenonjs/http-server` binds it. */
export abstract class Server {
  /** Listens on every configured address, or on none if one fails. */
  abstract start(): Promise<readonly ServerAddress[]>
  /** Stops accepting and finishes work in flight. Rejects if it had to cut work off. */
  abstract stop(): Promise<void>
}

markAbstract(Server)
