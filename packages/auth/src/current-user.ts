import { Inject } from '@tenonjs/container'
import { token } from '@tenonjs/contracts'
import type { AuthUser } from './auth-config.js'

export const RequestUser = token<AuthUser>('the current user')

/** Fills a parameter of a route's handler with the request's user. A guest gets a 401. */
export function CurrentUser(): ParameterDecorator {
  return (target, method, index) => {
    // A constructor's service could outlive the request, and would then hold one user for all.
    if (method === undefined)
      throw new TypeError(
        '@CurrentUser() is for the parameters of a method. Inject Auth into a constructor.',
      )
    Inject(RequestUser)(target, method, index)
  }
}
