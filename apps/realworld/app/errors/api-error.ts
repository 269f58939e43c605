import { HttpError } from '@tenonjs/http-message'

export type Problems = Readonly<Record<string, readonly string[]>>

/** A refusal that says what is wrong with which field: `{ email: ['is invalid'] }`. */
export class ApiError extends HttpError {
  constructor(
    status: number,
    readonly problems: Problems,
    headers?: Record<string, string>,
  ) {
    super(status, undefined, { headers })
  }
}

export function unauthorized(field: 'credentials', problem: string): ApiError {
  return new ApiError(401, { [field]: [problem] }, { 'www-authenticate': 'Token' })
}

export function forbidden(thing: 'article' | 'comment'): ApiError {
  return new ApiError(403, { [thing]: ['forbidden'] })
}

export function notFound(thing: 'article' | 'comment' | 'profile'): ApiError {
  return new ApiError(404, { [thing]: ['not found'] })
}
