import { HttpError, type HttpRequest } from '@tenonjs/http-message'
import { getPath, parseSize } from '@tenonjs/support'
import type { LimitSettings } from '../settings.js'

/** What a POST may stand for. Never GET or HEAD, which guards such as CSRF checks let through. */
export const OVERRIDES: readonly string[] = ['PUT', 'PATCH', 'DELETE']

export const FORM_TYPE = /^\s*(?:application\/x-www-form-urlencoded|multipart\/form-data)/i

/** The method that a POST stands for: by its header, else its form, else its query. */
export function overriddenMethod(request: HttpRequest): string {
  const wanted =
    request.header('x-http-method-override') ??
    getPath(request.body, '_method') ??
    new URLSearchParams(request.queryString).get('_method')
  const method = typeof wanted === 'string' ? wanted.toUpperCase() : ''
  return OVERRIDES.includes(method) ? method : 'POST'
}

/** A form's route is known only once it is read, so it is read within the largest sizes. */
export function widestLimits(candidates: readonly LimitSettings[]): LimitSettings {
  return candidates.reduce((a, b) => {
    if (a === b) return a
    const body = Math.max(parseSize(a.body), parseSize(b.body))
    return { ...a, body, uploads: Math.max(parseSize(a.uploads), parseSize(b.uploads)) }
  })
}

/** The 413 for a form that is too large for the route that it turned out to name. */
export function sizeError(request: HttpRequest, limits: LimitSettings): HttpError | undefined {
  const sizes = {
    body: request.rawBody?.length ?? textSize(request.body),
    uploads: request.files().reduce((sum, file) => sum + file.size, 0),
  }
  const name = (['body', 'uploads'] as const).find((key) => sizes[key] > parseSize(limits[key]))
  if (!name) return undefined
  const message = `The form is larger than ${parseSize(limits[name])} bytes (limits.${name})`
  const hint = `Send less, or raise the route's limits.${name}.`
  return new HttpError(413, message, { code: 'TENON_LIMIT_EXCEEDED', hint })
}

function textSize(field: unknown): number {
  if (typeof field === 'string') return Buffer.byteLength(field)
  return Object.values(field ?? {}).reduce((sum: number, item) => sum + textSize(item), 0)
}
