import type { HttpRequest } from '@tenonjs/http-message'
import { getPath } from '@tenonjs/support'

/** Never GET or HEAD, which guards such as CSRF checks let through. */
export const OVERRIDES: readonly string[] = ['PUT', 'PATCH', 'DELETE']

const FORM_TYPE = /^\s*(?:application\/x-www-form-urlencoded|multipart\/form-data)/i

export const isForm = (contentType = ''): boolean => FORM_TYPE.test(contentType)

/** The method that a POST stands for: by its header, else its form, else its query. */
export function overriddenMethod(request: HttpRequest): string {
  const wanted =
    request.header('x-http-method-override') ??
    getPath(request.body, '_method') ??
    new URLSearchParams(request.queryString).get('_method')
  const method = typeof wanted === 'string' ? wanted.toUpperCase() : ''
  return OVERRIDES.includes(method) ? method : 'POST'
}
