import { TenonError } from '@tenonjs/contracts'
import { request } from './http-request.js'
import { HttpResponse } from './http-response.js'

/** Browsers take `//host` and `/\host` for another site, and skip tabs and line breaks first. */
const OWN_PATH = /^\/(?![/\\\t\r\n])/

/**
 * Sends the browser to one of this app's paths, as after a form: a 303, with the base path in front.
 * For another site or status, use `HttpResponse.redirect`.
 */
export function redirect(path: string): HttpResponse<undefined, 303, never> {
  if (typeof path === 'string' && OWN_PATH.test(path))
    return HttpResponse.redirect(request().basePath + path, 303)
  throw new TenonError('TENON_INVALID_RESPONSE', 'redirect() takes a path of this app', {
    hint: 'Start it with one "/". For another site, use HttpResponse.redirect(url).',
  })
}
