import { HttpError } from '@tenonjs/http-message'

export function notFound(cause?: unknown): HttpError {
  return new HttpError(404, undefined, { code: 'TENON_ROUTE_NOT_FOUND', cause })
}

export function notAllowed(allowed: readonly string[]): HttpError {
  const headers = { allow: allowed.join(', ') }
  return new HttpError(405, undefined, { code: 'TENON_METHOD_NOT_ALLOWED', headers })
}

export function badUrl(): HttpError {
  return new HttpError(400, 'The path is not valid', { code: 'TENON_MALFORMED_URL' })
}
