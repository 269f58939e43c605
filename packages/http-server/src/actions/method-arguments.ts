import {
  ownAnnotations,
  sourceFacts,
  TenonError,
  type AbstractClass,
  type AnnotationUse,
  type ParameterPlan,
} from '@tenonjs/contracts'
import { HttpRequest } from '@tenonjs/http-message'
import type { ActionContext } from './action.js'
import { unboundParameter, type ActionParameter, type Argument } from './argument.js'
import { declaredTypeOf, isErased } from './conversion.js'
import { inputArgument } from './input-argument.js'
import { isModel } from './model-argument.js'
import {
  Body,
  Param,
  Query,
  type InputOptions,
  type ParamOptions,
} from './parameter-annotations.js'
import { missingPlaceholder, placeholderFor, routeArgument } from './route-argument.js'

const REQUEST_NAME = /^_?req(uest)?$/
const NEVER_SERVICES: readonly unknown[] = [Array, Date, Promise, Symbol]

export const THE_REQUEST: Argument = { kind: 'service', read: (request) => request }
const ITS_DEFAULT: Argument = { kind: 'service', read: () => undefined }

/** How each parameter of a method is filled. `owner` is the class in its chain that declares it. */
export function methodArguments(
  target: AbstractClass,
  owner: AbstractClass,
  method: string,
  context: ActionContext,
): Argument[] {
  const facts = sourceFacts(owner)?.parameters?.()[method]
  const uses = ownAnnotations(owner).filter((use) => use.member === method && !use.static)
  const skip: number[] = []
  const list = context.container.parameters(target, method).map((plan): Argument => {
    const { index, name, type } = plan
    const label = `parameter ${index + 1}${name ? ` "${name}"` : ''} of ${target.name}.${method}`
    const declared = facts?.[index] ?? declaredTypeOf(type)
    const parameter = { name, label, type, declared, compiled: facts !== undefined }
    let argument: Argument | undefined = ITS_DEFAULT
    try {
      const own = uses.filter((use) => use.index === index)
      argument = annotated(parameter, own, context) ?? inferred(parameter, plan, context)
    } catch (error) {
      if (!(error instanceof TenonError)) throw error
      context.problems.push(error)
    }
    if (argument) skip.push(index)
    return argument ?? { kind: 'service', read: plan.resolve }
  })
  if (skip.length < list.length) context.roots.push({ target, method, skip })
  return list
}

function annotated(
  parameter: ActionParameter,
  uses: readonly AnnotationUse[],
  context: ActionContext,
): Argument | undefined {
  for (const { annotation, value } of uses) {
    if (annotation === Param) return routeArgument(parameter, value as ParamOptions, context)
    const from = annotation === Query ? 'query' : annotation === Body ? 'body' : undefined
    if (from) return inputArgument(parameter, value as InputOptions, from, context.route)
  }
  return undefined
}

/** @returns `undefined` for a parameter that the container fills. */
function inferred(
  parameter: ActionParameter,
  plan: ParameterPlan,
  context: ActionContext,
): Argument | undefined {
  const { name, type, declared } = parameter
  if (plan.explicit) return undefined
  if (type === HttpRequest) return THE_REQUEST
  if (placeholderFor(name, context) || isModel(type, context.models)) {
    return routeArgument(parameter, {}, context)
  }
  if (!declared && isErased(type) && REQUEST_NAME.test(name ?? '')) return THE_REQUEST
  if (!declared && !isErased(type) && !NEVER_SERVICES.includes(type)) return undefined
  if (plan.hasDefault) return ITS_DEFAULT
  const reason = missingPlaceholder(name, context)
  const fromRequest = 'Add the placeholder, use @Param, @Query or @Body, or give it a default.'
  const asService =
    ' For a service, use @Inject(Token): its type is unknown at run time if the method has no ' +
    'decorator, or if it is an interface or comes from "import type".'
  throw unboundParameter(
    parameter,
    context.route,
    reason,
    fromRequest + (declared ? '' : asService),
  )
}
