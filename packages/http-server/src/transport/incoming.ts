import type { IncomingHttpHeaders } from 'node:http'
import { IncomingMessage } from '../node-http.js'

export const hasBody = (headers: IncomingHttpHeaders): boolean =>
  headers['content-length'] !== undefined || headers['transfer-encoding'] !== undefined

/**
 * A request that has ended from the start if it has no body, and that is not torn down once it has
 * been read. Node spends up to five ticks on those events, which only a plugin could hear.
 */
export class QuietIncoming extends IncomingMessage {
  override push(chunk: unknown): boolean {
    return !hasBody(this.headers) || super.push(chunk)
  }

  override resume(): this {
    return hasBody(this.headers) ? super.resume() : this
  }

  override destroy(error?: Error): this {
    return this.readableEnded && !error ? this : super.destroy(error)
  }

  // @ts-expect-error Node's types declare this getter as a property.
  override get readableEnded(): boolean {
    return !hasBody(this.headers) || Reflect.get(IncomingMessage.prototype, 'readableEnded', this)
  }
}
