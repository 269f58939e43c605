import type { Class, StandardSchemaV1 } from '@tenonjs/contracts'
import {
  UploadedFile,
  validateInput,
  ValidationError,
  type HttpRequest,
} from '@tenonjs/http-message'
import { describeValue, getPath, hasPath } from '@tenonjs/support'
import {
  unboundParameter,
  type ActionContext,
  type ActionParameter,
  type Argument,
} from './action.js'
import {
  conversionFor,
  declaredTypeOf,
  isUserClass,
  validator,
  type Conversion,
} from './conversion.js'
import { isSchema, type InputOptions } from './parameter-annotations.js'

type Reader = (request: HttpRequest) => unknown

const SOURCES = {
  query: (request) => request.query(),
  // With no body at all, a schema should still name each field that is missing.
  body: ({ body }) => (body === undefined ? {} : body),
} satisfies Record<string, Reader>

/** Types that parsing a query or a body never gives, each with a hint on how to get one. */
const UNPARSED_TYPES = new Map<unknown, string>([
  [Date, 'Give its decorator a schema that makes a Date of the text.'],
  [UploadedFile, 'Take the HttpRequest, and call its file(name).'],
])

/** The argument for `@Query` or `@Body`. */
export function inputArgument(
  parameter: ActionParameter,
  options: InputOptions,
  from: keyof typeof SOURCES,
  { route, warn }: ActionContext,
): Argument {
  const source: Reader = SOURCES[from]
  const { name, type } = options
  if (isSchema(type)) {
    const read = name
      ? fieldReader(source, name, fieldSchema(name, type))
      : (request: HttpRequest) => validateInput(type, source(request))
    return { from, field: name || undefined, schema: type, read }
  }
  const declared = 'type' in options ? declaredTypeOf(type) : parameter.declared
  if ('type' in options && !declared) {
    throw unboundParameter(
      parameter.label,
      route,
      `Its decorator is given ${describeValue(type)}.`,
      'Give a Standard Schema, String, Number, Boolean, BigInt or an enum. Look for a circular import.',
    )
  }
  const remedy = !declared && UNPARSED_TYPES.get(parameter.type)
  if (remedy) {
    const reason = `No field of the ${from} is of the type ${(parameter.type as Class).name}.`
    throw unboundParameter(parameter.label, route, reason, remedy)
  }
  if (!declared && isUserClass(parameter.type)) {
    const annotation = from === 'body' ? '@Body' : '@Query'
    warn(
      `Nothing validates ${parameter.label}: it gets the ${from} as it was sent, and no instance ` +
        `of ${parameter.type.name}. Give a Standard Schema, such as Zod's: ${annotation}(schema).`,
    )
  }
  // `@Query() page: number` means the field "page". `@Body() text: string` means the whole body.
  const isList = !declared && parameter.type === Array
  const field = name ?? ((declared || isList) && from === 'query' ? parameter.name : undefined)
  const fieldType = declared ?? (isList && field ? 'list' : undefined)
  const check = fieldType
    ? fieldConversion(field ?? '', conversionFor(fieldType))
    : (value: unknown) => value
  const read: Reader = field
    ? fieldReader(source, field, check)
    : (request) => check(source(request))
  return { from, field, type: fieldType, read }
}

function fieldReader(source: Reader, field: string, check: (value: unknown) => unknown): Reader {
  const path = field.split('.')
  if (path.length === 1) return (request) => check(getPath(source(request), path))
  // As in `request.input()`, a name that itself holds dots, such as `hub.mode`, comes first.
  return (request) => {
    const fields = source(request)
    return check(getPath(fields, hasPath(fields, [field]) ? [field] : path))
  }
}

function fieldSchema(field: string, schema: StandardSchemaV1): (value: unknown) => unknown {
  return validator(schema, ({ errors }) => {
    const entries = Object.entries(errors).map(
      ([path, messages]) => [path === '' ? field : `${field}.${path}`, messages] as const,
    )
    return new ValidationError(Object.fromEntries(entries))
  })
}

function fieldConversion(
  field: string,
  { convert, expected }: Conversion,
): (value: unknown) => unknown {
  return (value) => {
    if (value === undefined) return undefined
    const converted = convert(value)
    if (converted !== undefined) return converted
    throw new ValidationError({ [field]: [`Must be ${expected}`] })
  }
}
