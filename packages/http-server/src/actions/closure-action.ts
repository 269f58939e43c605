import { isToken, type Token } from '@tenonjs/contracts'
import { describeValue, readParameters } from '@tenonjs/support'
import type { Action, ActionContext } from './action.js'
import { unboundParameter, withArguments, type Argument } from './argument.js'
import { THE_REQUEST } from './method-arguments.js'
import { isModel } from './model-argument.js'
import { routeArgument } from './route-argument.js'

/** A closure that gets the request, then a service or a model for each of `tokens`. */
export function closureAction(
  handle: (...args: unknown[]) => unknown,
  tokens: readonly Token[],
  context: ActionContext,
): Action {
  const injected = tokens.map((token, index): Argument => {
    const label = `parameter ${index + 2} of the closure`
    if (!isToken(token)) {
      const hint = 'Give a class or a token. If it is imported, look for a circular import.'
      throw unboundParameter(
        { label },
        context.route,
        `Its token is ${describeValue(token)}.`,
        hint,
      )
    }
    if (isModel(token, context.models)) {
      const name = readParameters(handle)?.[index + 1]?.name
      return routeArgument({ name, label, type: token, declared: undefined }, {}, context)
    }
    context.roots.push(token)
    return { kind: 'service', read: context.container.resolver(token) }
  })
  return { run: withArguments([THE_REQUEST, ...injected], (args) => handle(...args)) }
}
