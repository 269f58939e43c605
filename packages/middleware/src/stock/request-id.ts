import { randomUUID } from 'node:crypto'
import { Context } from '@tenonjs/context'
import { RequestId } from '@tenonjs/contracts'
import type { HttpRequest, HttpResponse, Next } from '@tenonjs/http-message'
import { assertShape, shape, type Shape } from '@tenonjs/support'
import { headerName } from './header-name.js'

/** The `requestId` config section. */
export interface RequestIdConfig {
  /** Where the id is read from and sent back. */
  readonly header?: string
  /** Whether to keep a well-formed id that came with the request. */
  readonly trustIncoming?: boolean
}

export const requestIdDefaults = {
  header: 'x-request-id',
  trustIncoming: true,
} satisfies Required<RequestIdConfig>

export const requestIdShape: Shape = shape.object({
  header: headerName,
  trustIncoming: shape.boolean(),
})

const WELL_FORMED = /^[\w.:;=+/@-]{1,128}$/

/** Gives each request an id: in the context as `RequestId`, and in a header both ways. */
export class RequestIdMiddleware {
  static readonly inject = [{ config: 'requestId' }]
  readonly #header: string
  readonly #trustIncoming: boolean

  constructor(config: RequestIdConfig = {}) {
    assertShape(requestIdShape, config, 'request id options')
    this.#header = config.header ?? requestIdDefaults.header
    this.#trustIncoming = config.trustIncoming ?? requestIdDefaults.trustIncoming
  }

  async process(request: HttpRequest, next: Next): Promise<HttpResponse> {
    const incoming = this.#trustIncoming ? request.header(this.#header, '') : ''
    const id = WELL_FORMED.test(incoming) ? incoming : randomUUID()
    Context.current()?.set(RequestId, id)
    const response = await next(id === incoming ? request : request.withHeader(this.#header, id))
    return response.withHeader(this.#header, id)
  }
}
