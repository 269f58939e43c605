import {
  classAnnotations,
  classChain,
  isToken,
  memberAnnotations,
  TenonError,
  ViewRenderer,
  type AbstractClass,
  type ScannedClass,
  type Token,
} from '@tenonjs/contracts'
import { HttpResponse } from '@tenonjs/http-message'
import { describeValue, isClass, nearestName, readParameters } from '@tenonjs/support'
import { Middleware } from '../controllers/annotations.js'
import { namespaceOf, ownMethods } from '../controllers/controller-routes.js'
import {
  unboundParameter,
  withArguments,
  type Action,
  type ActionContext,
  type Argument,
} from './action.js'
import { InjectedHandler, isControllerAction, RedirectHandler, ViewHandler } from './handlers.js'
import { methodArguments, REQUEST_ARGUMENT } from './method-arguments.js'
import { isModel } from './model-binding.js'
import { redirectAction } from './redirect-action.js'
import { routeArgument } from './route-argument.js'

type Methods = Record<string, (...args: unknown[]) => unknown>

const CLASS_AT_METHOD = /^(.+?)(?:@|::)([^@:]+)$/

/** Checks a handler of any kind, and works out how to call it. */
export function planAction(handler: unknown, context: ActionContext): Action {
  if (typeof handler === 'function' && !isClass(handler)) return { run: handler as Action['run'] }
  if (isControllerAction(handler)) return controllerAction(handler[0], handler[1], context)
  if (handler instanceof InjectedHandler) {
    return closureAction(handler.handle as () => unknown, handler.tokens, context)
  }
  if (handler instanceof ViewHandler) return viewAction(handler, context)
  if (handler instanceof RedirectHandler) return redirectAction(handler, context)
  const [, name, method] = (typeof handler === 'string' && CLASS_AT_METHOD.exec(handler)) || []
  if (name && method) return controllerAction(findController(name, context), method, context)
  const given = Array.isArray(handler)
    ? `[${handler.map(describeValue).join(', ')}]`
    : describeValue(handler)
  throw new TenonError('TENON_INVALID_HANDLER', `the handler of ${context.route} is ${given}`, {
    hint: "Give a function, [Controller, 'method'], 'Controller@method' or withServices().",
  })
}

const fullName = ({ target, file }: ScannedClass): string =>
  [...namespaceOf(file), target.name].join('/')

/** @param name `UserController`, or with its folders under `controllers/`: `admin/UserController`. */
function findController(name: string, { classes, route }: ActionContext): AbstractClass {
  const className = name.slice(name.lastIndexOf('/') + 1)
  const candidates = classes.filter(({ target }) => target.name === className)
  const exact = candidates.filter((scanned) => fullName(scanned) === name)
  const matches = exact.length === 0 && name === className ? candidates : exact
  if (matches.length === 1) return matches[0]!.target

  let hint = "Write the name with its folders, or import the class and give [Class, 'method']."
  if (candidates.length === 0) {
    const known = classes.map(({ target }) => target.name)
    const nearest = nearestName(className, known)
    hint = nearest ? `Did you mean "${nearest}"?` : 'Export the class from a file under app/.'
  }
  const summary = `${route} leads to "${name}", which names ${matches.length || 'no'} classes`
  throw new TenonError('TENON_UNKNOWN_CONTROLLER', summary, {
    details: candidates.map((scanned) => `${fullName(scanned)} is in ${scanned.file}.`),
    hint,
  })
}

function controllerAction(target: AbstractClass, method: string, context: ActionContext): Action {
  const chain = classChain(target)
  const owner = chain.find((candidate) => ownMethods(candidate).includes(method))
  if (!owner) throw missingMethod(target, method, context.route)

  context.roots.push(target)
  const controller = context.container.resolver(target as AbstractClass<Methods>)
  const list = methodArguments(target, owner, method, context)
  return {
    run: withArguments(list, (args) => controller()[method]!(...args)),
    controller: target,
    method,
    arguments: list,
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

/** A closure that gets the request, then a service or a model for each of `tokens`. */
function closureAction(
  handle: (...args: unknown[]) => unknown,
  tokens: readonly Token[],
  context: ActionContext,
): Action {
  const injected = tokens.map((token, index): Argument => {
    const label = `parameter ${index + 2} of the closure`
    if (!isToken(token)) {
      const hint = 'Give a class or a token. If it is imported, look for a circular import.'
      throw unboundParameter(label, context.route, `Its token is ${describeValue(token)}.`, hint)
    }
    if (isModel(token, context.models)) {
      const name = readParameters(handle)?.[index + 1]?.name
      return routeArgument({ name, label, type: token, declared: undefined }, {}, context)
    }
    context.roots.push(token)
    return { from: 'service', read: context.container.resolver(token) }
  })
  const list = [REQUEST_ARGUMENT, ...injected]
  return { run: withArguments(list, (args) => handle(...args)), arguments: list }
}

function viewAction({ view, data }: ViewHandler, context: ActionContext): Action {
  const refuse = (hint: string): TenonError =>
    new TenonError('TENON_UNKNOWN_ROUTE_VIEW', `${context.route} cannot show the view "${view}"`, {
      hint,
    })
  if (!context.container.has(ViewRenderer)) throw refuse('Install @tenonjs/view.')
  const renderer = context.container.get(ViewRenderer)
  if (!renderer.exists(view)) throw refuse('Add that template, or correct its name.')
  return {
    run: async ({ params }) =>
      HttpResponse.html(await renderer.render(view, { ...params, ...data })),
  }
}
