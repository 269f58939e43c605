import { Context } from '@tenonjs/context'
import { token } from '@tenonjs/contracts'
import { HttpRequest, type HttpResponse } from '@tenonjs/http-message'
import type { AuthUser } from './auth-config.js'
import { misconfigured } from './errors.js'

/** Who a request comes from, and how that is known. */
export interface Identity {
  readonly user: AuthUser
  /** Those of an API token. Without one, the user may do all that policies allow. */
  readonly abilities?: readonly string[] | undefined
  /** Set if only a remember-me cookie vouches for the user. */
  readonly remembered?: boolean
}

/** A class, since V8 puts long-lived literals in the old heap, where they keep the whole request. */
export class RequestState {
  identity: Identity | undefined
  /** What each guard that was asked has found. */
  readonly byGuard = new Map<string, Promise<Identity | undefined>>()
  /** Set while one of this package's middleware runs, which applies them to the response. */
  responseChanges: ((response: HttpResponse) => HttpResponse)[] | undefined
}

const State = token<RequestState>('auth state')

export const peekState = (): RequestState | undefined => Context.get(State)

export const requestState = (): RequestState => Context.getOrSet(State, () => new RequestState())

export function currentRequest(): HttpRequest {
  const request = Context.get(HttpRequest)
  if (!request)
    throw misconfigured(
      'there is no request to sign in or out',
      'Call this while handling a request.',
    )
  return request
}
