import { HttpError, HttpResponse, ValidationError, type HttpRequest } from '@tenonjs/http-message'
import type { ExceptionHandler } from '@tenonjs/http-server'
import { ApiError, type Problems } from './api-error.js'

type ErrorResponse = HttpResponse<{ errors: Problems }, number, 'application/json'>

/** Gives every failure the specification's shape. */
export class ErrorHandler implements ExceptionHandler {
  handle(error: unknown, request: HttpRequest): ErrorResponse {
    if (error instanceof ApiError) return answer(error.status, error.problems)
    if (error instanceof ValidationError) return answer(422, byField(error.errors))
    if (!(error instanceof HttpError)) return answer(500, { body: ['Internal Server Error'] })
    if (error.code === 'TENON_UNAUTHENTICATED') {
      const hasToken = /^Token +\S/i.test(request.header('authorization', ''))
      return answer(401, { token: [hasToken ? 'is invalid' : 'is missing'] })
    }
    // The specification has one status for all bad input, unreadable JSON included.
    return answer(error.status === 400 ? 422 : error.status, { body: [error.summary] })
  }
}

/** Version 1.1 requires `body`, and clients look under each field's name, so both are sent. */
function answer(status: number, problems: Problems): ErrorResponse {
  const sentences = Object.entries(problems).flatMap(([field, messages]) =>
    messages.map((message) => (field === 'body' ? message : `${field} ${message}`)),
  )
  return HttpResponse.json({ errors: { ...problems, body: sentences } }, status)
}

/** Files `article.tagList.3` under `tagList`. */
function byField(errors: Problems): Problems {
  const problems: Record<string, string[]> = {}
  for (const [path, messages] of Object.entries(errors)) {
    const [envelope, field] = path.split('.')
    const name = field || envelope || 'body'
    problems[name] = [...new Set([...(problems[name] ?? []), ...messages])]
  }
  return problems
}
