import { Context } from '@tenonjs/context'
import { TenonError } from '@tenonjs/contracts'
import { HttpRequest } from './http-request.js'

/** The request being handled, as the latest middleware passed it on. */
export function request(): HttpRequest {
  const current = Context.get<HttpRequest>(HttpRequest)
  if (current) return current
  throw new TenonError('TENON_NO_REQUEST', 'there is no current HTTP request', {
    hint: 'Read it while handling one: not in a constructor, a command or a detached timer.',
  })
}
