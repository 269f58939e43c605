import type { IncomingHttpHeaders } from 'node:http'
import { IncomingMessage } from '../node-http.js'

export const hasBody = (headers: IncomingHttpHeaders): boolean =>
  headers['content-length'] !== undefined || headers['transfer-encoding'] !== undefined

/**
 * A request that, if it has no body, is a stream that has already ended. Node would otherwise take
 * five ticks to end it, and only a plugin could be listening.
 */
export class QuietIncoming extends IncomingMessage {
  override push(chunk: unknown): boolean {
    return !hasBody(this.headers) || super.push(chunk)
  }

  override resume(): this {
    return hasBody(this.headers) ? super.resume() : this
  }

  // @ts-expect-error Node's types declare this getter as a property.
  override get readableEnded(): boolean {
    return !hasBody(this.headers) || Reflect.get(IncomingMessage.prototype, 'readableEnded', this)
  }
}
