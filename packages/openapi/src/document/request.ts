import type { DeclaredType } from '@tenonjs/contracts'
import type { Argument, RoutePlan } from '@tenonjs/http-server/internal'
import type { Part } from '@tenonjs/router/internal'
import type { HandlerFacts, Schema } from '../facts.js'
import type { Components } from './components.js'
import type { Operation, Parameter } from './openapi-document.js'

/** One method and one form of a route's path. */
export interface Subject {
  readonly plan: RoutePlan
  readonly method: string
  readonly parts: readonly Part[]
  readonly facts: HandlerFacts | undefined
  readonly operationId: string
  readonly components: Components
  readonly warn: (problem: string) => void
}

export interface RequestDescription extends Pick<Operation, 'parameters' | 'requestBody'> {
  /** The statuses of refusing a request that does not fit. */
  readonly refusals: number[]
}

const FILE = { type: 'string', format: 'binary' }

/** A model's placeholder may start with a column: `{slug$post}`. A client needs only the name. */
export const publicName = (placeholder: string): string => placeholder.replace(/^.+\$(?=.)/, '')

function schemaOfType(type: DeclaredType | 'list' | undefined): Schema {
  if (type === 'list') return { type: 'array', items: {} }
  if (typeof type === 'object') return { enum: [...type] }
  return type === 'bigint' ? { type: 'string', pattern: '^-?\\d+$' } : type ? { type } : {}
}

/** Puts a schema under a dotted field. */
function nested(field: string | undefined, schema: Schema, required: boolean): Schema {
  const wrap = (inner: Schema, name: string): Schema => ({
    type: 'object',
    properties: { [name]: inner },
    ...(required && { required: [name] }),
  })
  return (field?.split('.') ?? []).reduceRight(wrap, schema)
}

function merge(schemas: readonly Schema[], components: Components): Schema {
  if (schemas.length === 1) return schemas[0]!
  const all = schemas.map((one) => components.resolve(one))
  if (!all.every(({ type, properties }) => type === 'object' && properties))
    return { allOf: [...schemas] }
  const names = new Set(all.flatMap(({ properties }) => Object.keys(properties!)))
  const required = [...new Set(all.flatMap((one) => one.required ?? []))]
  const properties = [...names].map(
    (name) =>
      [
        name,
        merge(
          all.map((one) => one.properties![name]).filter((one) => one !== undefined),
          components,
        ),
      ] as const,
  )
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    ...(required.length > 0 && { required }),
  }
}

export async function describeRequest(subject: Subject): Promise<RequestDescription> {
  const { plan, method, facts, components } = subject
  const refusals: number[] = []
  const inputs = { query: [] as Schema[], body: [] as Schema[] }
  for (const [index, argument] of (plan.action.arguments ?? []).entries()) {
    if (argument.from !== 'query' && argument.from !== 'body') continue
    if (argument.schema ?? argument.type) refusals.push(422)
    inputs[argument.from].push(await describeInput(subject, argument, index))
  }
  for (const schema of facts?.validated ?? []) {
    refusals.push(422)
    inputs[['GET', 'HEAD', 'DELETE'].includes(method) ? 'query' : 'body'].push(schema)
  }
  const { query = [], file = [], files = [] } = facts?.reads ?? {}
  const known = inputs.query.flatMap((one) => Object.keys(components.resolve(one).properties ?? {}))
  for (const name of new Set(query))
    if (!known.includes(name)) inputs.query.push(nested(name, { type: 'string' }, false))
  for (const name of new Set(file)) inputs.body.push(nested(name, FILE, false))
  for (const name of new Set(files))
    inputs.body.push(nested(name, { type: 'array', items: FILE }, false))

  const parameters = [
    ...(await pathParameters(subject, refusals)),
    ...queryParameters(subject, inputs.query),
  ]
  const description = { refusals, ...(parameters.length > 0 && { parameters }) }
  if (inputs.body.length === 0 || method === 'GET' || method === 'HEAD') return description
  refusals.push(400, 413, 415)
  const schema = merge(inputs.body, components)
  const resolved = components.resolve(schema)
  const isUpload = JSON.stringify(resolved).includes('"format":"binary"')
  const mediaType = isUpload
    ? 'multipart/form-data'
    : resolved.type === 'string'
      ? 'text/plain'
      : 'application/json'
  const required =
    resolved.type !== 'object' ? Object.keys(resolved).length > 0 : resolved.required !== undefined
  return { ...description, requestBody: { required, content: { [mediaType]: { schema } } } }
}

async function describeInput(
  { facts, components, operationId, warn }: Subject,
  argument: Argument & { from: 'query' | 'body' },
  index: number,
): Promise<Schema> {
  const { schema: standard, field, type, from } = argument
  if (standard) {
    const schema = await components.fromStandard(standard, `${operationId}_${from}`, warn)
    return nested(field, schema, field !== undefined && !(await acceptsNothing(standard)))
  }
  const declared = facts?.parameters[index]?.schema
  return nested(field, type === 'bigint' || !declared ? schemaOfType(type) : declared, false)
}

async function acceptsNothing(
  schema: NonNullable<(Argument & { from: 'query' })['schema']>,
): Promise<boolean> {
  try {
    return !(await schema['~standard'].validate(undefined)).issues
  } catch {
    return false
  }
}

async function pathParameters(
  { plan, parts, components, operationId, warn }: Subject,
  refusals: number[],
): Promise<Parameter[]> {
  const parameters: Parameter[] = []
  for (const part of parts) {
    if (typeof part === 'string') continue
    const argument = plan.action.arguments?.find(
      (one) => 'placeholder' in one && one.placeholder === part.name,
    )
    let schema: Schema = {
      type: 'string',
      ...(part.constraint && { pattern: part.constraint.regex.source }),
    }
    if (argument?.from === 'model') schema = { type: ['string', 'integer'] }
    else if (argument?.from === 'route' && argument.schema)
      schema = await components.fromStandard(argument.schema, `${operationId}_path`, warn)
    else if (argument?.from === 'route' && argument.type && argument.type !== 'string')
      schema = schemaOfType(argument.type)
    if (part.constraint || JSON.stringify(schema) !== '{"type":"string"}') refusals.push(404)
    parameters.push({ name: publicName(part.name), in: 'path', required: true, schema })
  }
  return parameters
}

function queryParameters({ components, warn }: Subject, schemas: readonly Schema[]): Parameter[] {
  if (schemas.length === 0) return []
  const { properties, required = [] } = components.resolve(merge(schemas, components))
  if (!properties) warn('its query has no fixed fields')
  return Object.entries(properties ?? {}).map(([name, { description, ...schema }]) => ({
    name,
    in: 'query',
    ...(description && { description }),
    ...(required.includes(name) && { required: true }),
    ...(components.resolve(schema).type === 'object' && { style: 'deepObject', explode: true }),
    schema,
  }))
}
