import type { HttpRequest } from '@tenonjs/http-message'
import { describeValue, nearestName } from '@tenonjs/support'
import { notFound } from '../routing/routing-errors.js'
import type { ActionContext } from './action.js'
import { unboundParameter, type ActionParameter, type Argument } from './argument.js'
import { conversionFor, declaredTypeOf, isErased } from './conversion.js'
import { isModel, modelArgument } from './model-argument.js'
import { isSchema, type ParamOptions } from './parameter-annotations.js'
import { validated } from './validated.js'

/** The placeholder for `name`: `{post}`, or `{slug$post}`, which names a column too. */
export function placeholderFor(
  name: string | undefined,
  { placeholders }: ActionContext,
): string | undefined {
  if (name === undefined) return undefined
  return placeholders.includes(name) ? name : placeholders.find((it) => it.endsWith(`$${name}`))
}

/** Says which placeholders a route has, for a parameter that matches none. */
export function missingPlaceholder(
  name: string | undefined,
  { placeholders }: ActionContext,
): string {
  if (name === undefined) return 'It has no name to bind by.'
  const nearest = nearestName(name, placeholders)
  return `The route has no {${name}}.${nearest ? ` Did you mean {${nearest}}?` : ''}`
}

export function routeArgument(
  parameter: ActionParameter,
  options: ParamOptions,
  context: ActionContext,
): Argument {
  const refuse = (reason: string, hint: string): never => {
    throw unboundParameter(parameter, context.route, reason, hint)
  }
  const type = options.type ?? parameter.type
  const model = isModel(type, context.models) ? type : undefined
  const names = options.name ? [options.name] : [parameter.name, model && camelCase(model.name)]
  const name = names.find((candidate) => placeholderFor(candidate, context))
  const placeholder =
    placeholderFor(name, context) ??
    refuse(missingPlaceholder(names[0], context), "Name its placeholder with @Param('name').")

  if (model) {
    const column = placeholder.slice(0, -`$${name}`.length) || undefined
    return modelArgument(model, placeholder, options.by ?? column, context)
  }
  const declared = options.type ? declaredTypeOf(options.type) : parameter.declared
  if (options.by !== undefined || !(declared || isSchema(type) || isErased(type))) {
    refuse(
      `Nothing turns {${placeholder}} into ${isErased(type) ? 'a model' : describeValue(type)}.`,
      'Give a model class a static resolveRouteBinding(), or register a resolver with ' +
        "router.model(). Or state the type: @Param('name', Number).",
    )
  }
  if (declared) return valueArgument(placeholder, orNotFound(conversionFor(declared).convert))
  if (isSchema(type)) return valueArgument(placeholder, validated(type, notFound))
  if (parameter.compiled) {
    refuse(
      `Its type is unknown at run time, so it would get the text of {${placeholder}} unchecked.`,
      `State the type or the model: @Param('${name}', Type). Or declare it as a string.`,
    )
  }
  return valueArgument(placeholder, (value) => value)
}

function valueArgument(placeholder: string, convert: (value: string) => unknown): Argument {
  const read = (request: HttpRequest): unknown => {
    const value = request.params[placeholder]
    return value === undefined ? undefined : convert(value)
  }
  return { kind: 'value', read }
}

function orNotFound(convert: (value: string) => unknown): (value: string) => unknown {
  return (value) => {
    const converted = convert(value)
    if (converted === undefined) throw notFound()
    return converted
  }
}

const camelCase = (name: string): string => name.charAt(0).toLowerCase() + name.slice(1)
