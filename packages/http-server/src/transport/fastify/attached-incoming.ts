import { IncomingMessage } from '../../node-http.js'

/**
 * A request that keeps its socket. When a plugin's `pipeline()` or loop over the body fails, Node
 * sets it to null so that the connection outlives the request, and Tenon still has to answer on it.
 */
export class AttachedIncoming extends IncomingMessage {
  readonly #socket = this.socket

  override _destroy(error: Error | null, done: (error?: Error | null) => void): void {
    super._destroy(error, done)
    this.socket = this.#socket
  }
}
