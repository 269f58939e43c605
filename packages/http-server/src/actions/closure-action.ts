import { isToken, TenonError, type Token } from '@tenonjs/contracts'
import { describeValue, readParameters } from '@tenonjs/support'
import type { Action, ActionContext } from './action.js'
import { withArguments, type Argument } from './argument.js'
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
    if (!isToken(token)) throw notAToken(token, label, context.route)
    if (isModel(token, context.models)) {
      const name = readParameters(handle)?.[index + 1]?.name
      return routeArgument({ name, label, type: token, declared: undefined }, {}, context)
    }
    context.roots.push(token)
    return { kind: 'service', read: context.container.resolver(token) }
  })
  return { run: withArguments([THE_REQUEST, ...injected], (args) => handle(...args)) }
}

function notAToken(value: unknown, label: string, route: string): TenonError {
  return new TenonError('TENON_UNBOUND_PARAMETER', `cannot fill ${label}, on ${route}`, {
    details: [`Its token is ${describeValue(value)}.`],
    hint: 'Give a class or a token. If it is imported, look for a circular import.',
  })
}
