import { TenonError } from '@tenonjs/contracts'
import { HttpError } from '@tenonjs/http-message'

export function misconfigured(summary: string, hint: string): TenonError {
  return new TenonError('TENON_INVALID_AUTH', summary, { hint })
}

export function unauthenticated(schemes: readonly string[] = []): HttpError<401> {
  const headers: Record<string, string> =
    schemes.length > 0 ? { 'www-authenticate': [...new Set(schemes)].join(', ') } : {}
  return new HttpError(401, 'You are not signed in', { code: 'TENON_UNAUTHENTICATED', headers })
}

export function forbidden(message = 'You may not do this'): HttpError<403> {
  return new HttpError(403, message, { code: 'TENON_FORBIDDEN' })
}
