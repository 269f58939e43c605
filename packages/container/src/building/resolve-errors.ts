import type { ErrorCode, TenonError, Token } from '@tenonjs/contracts'
import { unbound } from '../bindings/linker.js'
import type { Slot } from '../bindings/slot.js'
import { mistake } from '../plans/need.js'
import { mistakeError, stepTo, type Step } from '../wiring/chain.js'
import type { Asker, Build } from './build.js'

function failure(code: ErrorCode, at: Step, hint: string): TenonError {
  return mistakeError(mistake(code, undefined, hint), at)
}

export function notBound(token: Token, asker: Asker): TenonError {
  return mistakeError(unbound(token), stepTo(token, asker))
}

export function noScope({ token, name }: Slot, asker: Asker): TenonError {
  const hint =
    `${name} is scoped, and no request is running. Use it while handling a request or a ` +
    "command, or inside container.runInScope(), and not in a singleton's constructor."
  return failure('TENON_NO_SCOPE', stepTo(token, asker), hint)
}

export function mustWait(build: Build): TenonError {
  const hint =
    `${build.name} has an async factory and is not built yet. Use "await container.getAsync()", ` +
    'or list it under "inject" in the binding of the factory that asks for it.' +
    (build.slot.async ? '' : ' Declare its factory "async", and prepare() builds it at boot.')
  return failure('TENON_ASYNC_DEPENDENCY', build, hint)
}

export function notLoaded({ token, name }: Slot, finished: boolean, asker: Asker): TenonError {
  if (finished) {
    const hint = `The provider that promised ${name} did not bind it. Bind it in its register().`
    return failure('TENON_DEFERRED_NOT_BOUND', stepTo(token, asker), hint)
  }
  const hint = `${name} is deferred, and loads asynchronously. Use "await container.getAsync()".`
  return failure('TENON_ASYNC_DEPENDENCY', stepTo(token, asker), hint)
}
