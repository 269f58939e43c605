import { TenonError, type AbstractClass } from '@tenonjs/contracts'
import { describeValue, isClass } from '@tenonjs/support'
import { InjectedHandler } from '../routing/route-handler.js'
import type { Action, ActionContext } from './action.js'
import { closureAction } from './closure-action.js'
import { controllerAction } from './controller-action.js'
import { redirectAction, RedirectHandler } from './redirect-action.js'
import { viewAction, ViewHandler } from './view-action.js'

const CLASS_AT_METHOD = /^(.+?)(?:@|::)([^@:]+)$/

const isPair = (handler: unknown): handler is [AbstractClass, string] =>
  Array.isArray(handler) && isClass(handler[0]) && typeof handler[1] === 'string'

export function planAction(handler: unknown, context: ActionContext): Action {
  if (typeof handler === 'function' && !isClass(handler)) return { run: handler as Action['run'] }
  if (isPair(handler)) return controllerAction(handler[0], handler[1], context)
  if (handler instanceof InjectedHandler) {
    return closureAction(handler.handle as () => unknown, handler.tokens, context)
  }
  if (handler instanceof ViewHandler) return viewAction(handler, context)
  if (handler instanceof RedirectHandler) return redirectAction(handler, context)
  const [, name, method] = (typeof handler === 'string' && CLASS_AT_METHOD.exec(handler)) || []
  if (name && method) {
    return controllerAction(context.controllers.find(name, context.route), method, context)
  }
  const given = Array.isArray(handler)
    ? `[${handler.map(describeValue).join(', ')}]`
    : describeValue(handler)
  throw new TenonError('TENON_INVALID_HANDLER', `the handler of ${context.route} is ${given}`, {
    hint: "Give a function, [Controller, 'method'], 'Controller@method' or withServices().",
  })
}

/** A handler as listings show it. */
export function describeHandler(handler: unknown): string {
  if (isPair(handler)) return `${handler[0].name}@${handler[1]}`
  if (handler instanceof ViewHandler) return `View ${handler.view}`
  if (handler instanceof RedirectHandler) return `Redirect ${handler.to}`
  return typeof handler === 'string' ? handler : 'Closure'
}
