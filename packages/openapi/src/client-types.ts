import type { Content, OpenApiDocument, Operation } from './document/openapi-document.js'
import { nameIn, type Schema } from './facts.js'

const PRIMITIVES: Readonly<Record<string, string>> = {
  string: 'string',
  number: 'number',
  integer: 'number',
  boolean: 'boolean',
  null: 'null',
}

const quote = (text: unknown): string => JSON.stringify(text)
const comment = (text: unknown): string =>
  typeof text === 'string'
    ? `/** ${text.replaceAll('*/', '*\\/').replaceAll(/\s+/g, ' ')} */\n`
    : ''
const block = (members: readonly string[]): string =>
  members.length > 0 ? `{\n${members.join('\n').replaceAll(/^/gm, '  ')}\n}` : '{}'
const member = (name: string, type: string, required = true, description?: unknown): string =>
  `${comment(description)}${/^([A-Za-z_$][\w$]*|[1-9]\d\d)$/.test(name) ? name : quote(name)}${required ? '' : '?'}: ${type}`
const joined = (types: readonly string[], operator: string): string =>
  types.length === 1
    ? types[0]!
    : types.length === 0
      ? 'never'
      : `(${[...new Set(types)].join(` ${operator} `)})`

function typeOf(schema: Schema | boolean | undefined): string {
  if (typeof schema !== 'object') return schema === false ? 'never' : 'unknown'
  if (schema.$ref) return `components['schemas'][${quote(nameIn(schema.$ref))}]`
  if ('const' in schema) return quote(schema.const)
  if (schema.enum) return joined(schema.enum.map(quote), '|')
  const choices = schema.anyOf ?? schema.oneOf
  const parts = [
    ...(schema.type
      ? [
          joined(
            [schema.type].flat().map((type) => typeOfKind(type, schema)),
            '|',
          ),
        ]
      : []),
    ...(choices ? [joined(choices.map(typeOf), '|')] : []),
    ...(schema.allOf ?? []).map(typeOf),
  ]
  return parts.length > 0 ? joined(parts, '&') : 'unknown'
}

function typeOfKind(kind: string, schema: Schema): string {
  const {
    properties = {},
    required = [],
    additionalProperties: others,
    prefixItems,
    items,
  } = schema
  if (kind === 'array')
    return prefixItems
      ? `[${[...prefixItems.map(typeOf), ...(items ? [`...${typeOf(items)}[]`] : [])].join(', ')}]`
      : `${typeOf(items)}[]`
  if (kind !== 'object')
    return schema.format === 'binary' ? 'Blob' : (PRIMITIVES[kind] ?? 'unknown')
  const members = Object.entries(properties).map(([name, one]) =>
    member(name, typeOf(one), required.includes(name), one.description),
  )
  if (members.length === 0) return `{ [key: string]: ${typeOf(others)} }`
  return block(others ? [...members, '[key: string]: unknown'] : members)
}

const contentType = (content: Content | undefined): string =>
  content
    ? member(
        'content',
        block(Object.entries(content).map(([type, { schema }]) => member(type, typeOf(schema)))),
      )
    : 'content?: never'

function operationType({ parameters = [], requestBody, responses }: Operation): string {
  const places = ['query', 'header', 'path', 'cookie'].map((place) => {
    const here = parameters.filter((one) => one.in === place)
    const members = here.map(({ name, schema, required = false, description }) =>
      member(name, typeOf(schema), required, description),
    )
    return member(
      place,
      here.length > 0 ? block(members) : 'never',
      here.some(({ required }) => required),
    )
  })
  const statuses = Object.entries(responses).map(([status, { content, description }]) =>
    member(
      status,
      block(['headers: { [name: string]: unknown }', contentType(content)]),
      true,
      description,
    ),
  )
  return block([
    member('parameters', block(places)),
    member(
      'requestBody',
      requestBody ? block([contentType(requestBody.content)]) : 'never',
      requestBody?.required === true,
    ),
    member('responses', block(statuses)),
  ])
}

/** The `paths` and `components` types that openapi-fetch takes. */
export function clientTypes({ paths, components }: OpenApiDocument): string {
  const routes = Object.entries(paths).map(([path, operations]) =>
    member(
      path,
      block(
        Object.entries(operations).map(([method, one]) =>
          member(method, operationType(one), true, one.summary),
        ),
      ),
    ),
  )
  const schemas = Object.entries(components.schemas).map(([name, schema]) =>
    member(name, typeOf(schema), true, schema.description),
  )
  return `// Written by \`tenon openapi:client\`. Do not edit it.

export interface paths ${block(routes)}

export interface components ${block([member('schemas', block(schemas))])}
`
}
