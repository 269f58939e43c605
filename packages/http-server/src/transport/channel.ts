import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Readable } from 'node:stream'
import type { RequestHeaders, ResponseHeaders } from '@tenonjs/http-message'

export type Payload = string | Uint8Array | Readable | undefined

/** One request as a front hands it over, and the way back for its answer. */
export interface Channel {
  readonly incoming: IncomingMessage
  readonly outgoing: ServerResponse
  /** These two are as any plugins left them. */
  readonly headers: RequestHeaders
  readonly body: Readable
  /** Works out the length of a payload that is whole. */
  send(status: number, headers: ResponseHeaders, payload: Payload): void
  /** Leaves the answer to whoever writes to `outgoing`. */
  surrender(): void
}
