import {
  ownAnnotations,
  sourceFacts,
  TenonError,
  type AbstractClass,
  type AnnotationUse,
  type ParameterPlan,
} from '@tenonjs/contracts'
import { HttpRequest } from '@tenonjs/http-message'
import {
  unboundParameter,
  type ActionContext,
  type ActionParameter,
  type Argument,
} from './action.js'
import { declaredTypeOf, isErased } from './conversion.js'
import { inputArgument } from './input-argument.js'
import { isModel } from './model-binding.js'
import {
  Body,
  Param,
  Query,
  type InputOptions,
  type ParamOptions,
} from './parameter-annotations.js'
import { missingPlaceholder, placeholderFor, routeArgument } from './route-argument.js'

const REQUEST_NAME = /^_?req(uest)?$/
const BUILT_IN_TYPES: readonly unknown[] = [Array, Date, Promise, Symbol]

export const REQUEST_ARGUMENT: Argument = { from: 'request', read: (request) => request }
const DEFAULT_ARGUMENT: Argument = { from: 'default', read: () => undefined }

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
    let argument: Argument | undefined = DEFAULT_ARGUMENT
    try {
      const own = uses.filter((use) => use.index === index)
      argument =
        annotatedArgument(parameter, own, context) ?? inferredArgument(parameter, plan, context)
    } catch (error) {
      if (!(error instanceof TenonError)) throw error
      context.problems.push(error)
    }
    if (argument) skip.push(index)
    return argument ?? { from: 'service', read: plan.resolve }
  })
  if (skip.length < list.length) context.roots.push({ target, method, skip })
  return list
}

function annotatedArgument(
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
function inferredArgument(
  parameter: ActionParameter,
  plan: ParameterPlan,
  context: ActionContext,
): Argument | undefined {
  const { name, type, declared } = parameter
  if (plan.explicit) return undefined
  if (type === HttpRequest) return REQUEST_ARGUMENT
  if (placeholderFor(name, context) || isModel(type, context.models)) {
    return routeArgument(parameter, {}, context)
  }
  if (!declared && isErased(type) && REQUEST_NAME.test(name ?? '')) return REQUEST_ARGUMENT
  if (!declared && !isErased(type) && !BUILT_IN_TYPES.includes(type)) return undefined
  if (plan.hasDefault) return DEFAULT_ARGUMENT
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
