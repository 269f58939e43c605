import {
  classAnnotations,
  classChain,
  memberAnnotations,
  TenonError,
  type AbstractClass,
} from '@tenonjs/contracts'
import { nearestName } from '@tenonjs/support'
import { ownMethods } from '../controllers/own-methods.js'
import { Middleware } from '../controllers/middleware-annotation.js'
import type { Action, ActionContext } from './action.js'
import { withArguments } from './argument.js'
import { methodArguments } from './method-arguments.js'

type Methods = Record<string, (...args: unknown[]) => unknown>

export function controllerAction(
  target: AbstractClass,
  method: string,
  context: ActionContext,
): Action {
  const chain = classChain(target)
  const owner = chain.find((candidate) => ownMethods(candidate).includes(method))
  if (!owner) throw missingMethod(target, method, context.route)

  context.roots.push(target)
  const controller = context.container.resolver(target as AbstractClass<Methods>)
  const list = methodArguments(target, owner, method, context)
  return {
    run:
      list.length === 0
        ? () => controller()[method]!()
        : withArguments(list, (args) => controller()[method]!(...args)),
    classMiddleware: chain.toReversed().flatMap((it) => classAnnotations(it, Middleware).flat()),
    methodMiddleware: memberAnnotations(target, Middleware).get(method)?.flat() ?? [],
  }
}

function missingMethod(target: AbstractClass, method: string, route: string): TenonError {
  const nearest = nearestName(method, classChain(target).flatMap(ownMethods))
  const summary = `${target.name} has no method "${method}", which ${route} leads to`
  return new TenonError('TENON_UNKNOWN_ACTION', summary, {
    hint: nearest
      ? `Did you mean "${nearest}"?`
      : 'Add it as a method, not a property. A resource can leave it out with "only" or "except".',
  })
}
