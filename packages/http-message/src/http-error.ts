import { TenonError, type ErrorCode, type TenonErrorOptions } from '@tenonjs/contracts'
import {
  checkStatus,
  mergeHeaders,
  statusText,
  type HeaderValues,
  type ResponseHeaders,
} from './headers.js'

export interface HttpErrorOptions extends TenonErrorOptions {
  /** Default `TENON_HTTP_ERROR`. */
  readonly code?: ErrorCode | undefined
  /** Headers for the response, such as `Retry-After`. */
  readonly headers?: HeaderValues | undefined
}

/**
 * A failure with an HTTP status. The client sees its `summary`, never its hint or cause. `Status`
 * records the status for the OpenAPI document, and never limits what can be assigned.
 */
export class HttpError<Status extends number = number> extends TenonError {
  readonly status: number
  readonly headers: ResponseHeaders

  /** @param message For the client, kept as `summary`. Default: the name of the status. */
  constructor(status: Status, message?: string, options: HttpErrorOptions = {}) {
    super(options.code ?? 'TENON_HTTP_ERROR', message ?? statusText(status), options)
    this.status = checkStatus(status, 400)
    this.headers = mergeHeaders({}, options.headers)
  }
}

export function malformed(message: string, cause?: unknown): HttpError {
  return new HttpError(400, message, { code: 'TENON_MALFORMED_INPUT', cause })
}

export function unsupported(message: string, cause?: unknown): HttpError {
  return new HttpError(415, message, { code: 'TENON_UNSUPPORTED_ENCODING', cause })
}
