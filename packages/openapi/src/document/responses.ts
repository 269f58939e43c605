import type { Config } from '@tenonjs/contracts'
import type { MiddlewareOpenApi } from '@tenonjs/http-message'
import { RedirectHandler, ViewHandler } from '@tenonjs/http-server/internal'
import {
  anyOf,
  type ErrorFact,
  type HandlerFacts,
  type ResponseFact,
  type Schema,
} from '../facts.js'
import type { Components } from './components.js'
import type { Content, Operation, OperationResponse } from './openapi-document.js'
import type { Subject } from './request.js'

const JSON_TYPE = 'application/json'
const TEXT = { type: 'string' }

function statusText(status: number | string): string {
  return process.getBuiltinModule('node:http').STATUS_CODES[status] ?? 'Success'
}

function contentOf(responses: readonly ResponseFact[]): Content | undefined {
  const mediaTypes = [...new Set(responses.flatMap(({ mediaType }) => mediaType ?? []))]
  const entries = mediaTypes.map((mediaType) => {
    const schemas = responses.flatMap((one) =>
      one.mediaType === mediaType && one.schema ? [one.schema] : [],
    )
    return [mediaType, schemas.length > 0 ? { schema: anyOf(schemas) } : {}] as const
  })
  return entries.length > 0 ? Object.fromEntries(entries) : undefined
}

/** The body of the server's own answer to an error. Its `status` lets a client tell errors apart. */
function errorSchema(
  status: number,
  codes: readonly (string | number)[],
  isOnlyCodes: boolean,
  components: Components,
): Schema {
  const errors = {
    type: 'object',
    description: 'Messages by field',
    additionalProperties: { type: 'array', items: TEXT },
  }
  const body = (code: Schema, required: string[]): Schema => ({
    type: 'object',
    properties: {
      status: { type: 'number', enum: [status] },
      code,
      message: TEXT,
      ...(status === 422 && { errors }),
      ...(status >= 500 && { debug: {} }),
    },
    required: ['status', 'message', ...required],
  })
  const general = components.add(`Error${status}`, body(TEXT, []))
  return anyOf([
    ...(codes.length > 0 ? [body({ enum: [...codes] }, ['code'])] : []),
    ...(isOnlyCodes ? [] : [general]),
  ])
}

export interface ResponseSources {
  readonly config: Config
  /** The server's exception handlers, in order. `undefined` stands for one whose types are not known. */
  readonly exceptionHandlers: readonly (HandlerFacts | undefined)[]
  readonly securitySchemes: Record<string, object>
}

function successes({ plan: { route }, facts, warn }: Subject): ResponseFact[] {
  const { handler } = route
  if (handler instanceof RedirectHandler) return [{ status: handler.status }]
  if (handler instanceof ViewHandler) return [{ status: 200, mediaType: 'text/html', schema: TEXT }]
  if (!facts) {
    warn(
      'the build has no types for its handler, as in plain JavaScript or for a route that a helper adds',
    )
    return [{ status: '2XX', mediaType: '*/*' }]
  }
  const empty = facts.mayBeEmpty ? [{ status: route.status ?? 204 }] : []
  return [
    ...facts.responses.map((one) => ({ ...one, status: one.status ?? route.status ?? 200 })),
    ...empty,
  ]
}

export function describeResponses(
  subject: Subject,
  refusals: readonly number[],
  sources: ResponseSources,
): Pick<Operation, 'responses' | 'security'> {
  const { plan, method, facts, components } = subject
  const returned = successes(subject)
  const errors: ErrorFact[] = [
    ...refusals.map((status) => ({ status })),
    ...(facts?.errors ?? []),
    { status: 500 },
  ]
  const headers = new Map<number, OperationResponse['headers']>()
  // A request needs one scheme of each middleware.
  let security: Record<string, string[]>[] = [{}]
  for (const { target, args } of plan.chain.layers) {
    const declared = Reflect.get(target, 'openapi') as MiddlewareOpenApi | undefined
    const effects =
      typeof declared === 'function'
        ? declared({ parameters: args, method, config: sources.config })
        : declared
    for (const [key, given] of Object.entries(effects?.responses ?? {})) {
      if (given === undefined) continue
      const { description, headers: named = {} } =
        typeof given === 'string' ? { description: given } : given
      const entries = Object.entries(named).map(
        ([name, text]) => [name, { description: text, schema: TEXT }] as const,
      )
      if (entries.length > 0) headers.set(Number(key), Object.fromEntries(entries))
      errors.push({ status: Number(key), description })
    }
    const names = Object.keys(effects?.security ?? {})
    if (names.length === 0) continue
    Object.assign(sources.securitySchemes, effects!.security)
    security = security.flatMap((before) => [
      ...names.map((name) => ({ ...before, [name]: [] })),
      ...(effects!.optional ? [before] : []),
    ])
  }

  const responses: Operation['responses'] = {}
  for (const status of new Set([...returned, ...errors].map((one) => one.status!))) {
    const thrown = errors.filter((one) => one.status === status)
    const bodies = returned.filter((one) => one.status === status)
    if (thrown.length > 0 && Number(status) >= 400) {
      const codes = [...new Set(thrown.flatMap(({ code }) => code ?? []))]
      const own = errorSchema(
        Number(status),
        codes,
        thrown.every(({ code }) => code !== undefined),
        components,
      )
      bodies.push(...errorBodies(Number(status), own, sources))
    }
    const texts = new Set(
      thrown.flatMap(({ description, code }) =>
        description ? `${code === undefined ? '' : `${code}: `}${description}` : [],
      ),
    )
    const content = contentOf(bodies)
    responses[status] = {
      description: [...texts].join('\n\n') || statusText(status),
      ...(headers.has(Number(status)) && { headers: headers.get(Number(status)) }),
      ...(content && { content }),
    }
  }
  const distinct = [...new Map(security.map((one) => [JSON.stringify(one), one])).values()]
  return {
    responses,
    security: distinct.some((one) => Object.keys(one).length > 0) ? distinct : [],
  }
}

/** What the exception handlers may answer, and the server's own body unless one of them always answers. */
function errorBodies(
  status: number,
  own: Schema,
  { exceptionHandlers }: ResponseSources,
): ResponseFact[] {
  const bodies: ResponseFact[] = []
  for (const handler of exceptionHandlers) {
    if (!handler) return [{ mediaType: '*/*' }]
    bodies.push(
      ...handler.responses.filter((one) => typeof one.status !== 'number' || one.status === status),
    )
    if (!handler.mayBeEmpty && bodies.length > 0) return bodies
  }
  return [...bodies, { mediaType: JSON_TYPE, schema: own }]
}
