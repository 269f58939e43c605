import { HttpError } from '../http-error.js'

export function malformed(message: string, cause?: unknown): HttpError {
  return new HttpError(400, message, { code: 'TENON_MALFORMED_INPUT', cause })
}

export function unsupported(message: string, cause?: unknown): HttpError {
  return new HttpError(415, message, { code: 'TENON_UNSUPPORTED_ENCODING', cause })
}
