import { TenonError, type Application } from '@tenonjs/contracts'
import { Ajv2020, type ValidateFunction } from 'ajv/dist/2020.js'
import { describeApp } from './describe-app.js'
import type { OpenApiDocument, Operation } from './document/openapi-document.js'
import type { Schema } from './facts.js'

interface Exchange {
  readonly method: string
  readonly url: URL
  readonly response: { readonly status: number; readonly headers: Headers; readonly text: string }
}

/** The part of a `TestApp` that is needed. */
interface Observable {
  readonly application: Application
  onResponse(listener: (exchange: Exchange) => unknown): void
}

/** A field that the document does not list is a difference too, and may be a leak. */
function closed<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value
  if (Array.isArray(value)) return value.map(closed) as T
  const schema: Schema = Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, key === 'allOf' ? item : closed(item)]),
  )
  return (
    schema.type === 'object' && schema.properties
      ? { additionalProperties: false, ...schema }
      : schema
  ) as T
}

/** The server refuses any other path before it looks for a route. */
function isDecodable(path: string): boolean {
  try {
    return !decodeURIComponent(path).includes('\0')
  } catch {
    return false
  }
}

function findOperation(
  { paths, servers }: OpenApiDocument,
  method: string,
  { pathname }: URL,
): [string, Operation] | undefined {
  if (!isDecodable(pathname)) return undefined
  const base = servers[0]?.url.replace(/\/$/, '') ?? ''
  const path = pathname.startsWith(`${base}/`) ? pathname.slice(base.length) : pathname
  const fits = (template: string): boolean =>
    new RegExp(
      `^${template.replaceAll(/[.*+?^$()|[\]\\]/g, '\\$&').replaceAll(/\{[^}]*\}/g, '[^/]+')}/?$`,
    ).test(path)
  // A fixed path wins, and else the first route, as in the router.
  const candidates = Object.keys(paths).filter(
    (template) => paths[template]![method] && fits(template),
  )
  const template = candidates.find((one) => !one.includes('{')) ?? candidates[0]
  return template === undefined ? undefined : [template, paths[template]![method]!]
}

/**
 * Makes every request of a test app, and of its clients, throw if the response is not what the
 * document says: its status, its media type and, for JSON, its body.
 */
export async function checkResponses(app: Observable): Promise<void> {
  const { document } = await describeApp(app.application)
  const ajv = new Ajv2020({ strict: false, validateFormats: false, allErrors: true })
  const components = closed(document.components)
  const validators = new Map<Schema, ValidateFunction>()

  const problemWith = (
    { responses }: Operation,
    { status, headers, text }: Exchange['response'],
  ): string | undefined => {
    const described = responses[status] ?? responses[`${String(status)[0]}XX`] ?? responses.default
    if (!described) return `the document has only ${Object.keys(responses).join(', ')}`
    const mediaType = headers.get('content-type')?.split(';')[0]!.trim()
    const { content = {} } = described
    // A browser gets a page in place of an error's JSON, and a redirect may carry a note.
    if (text === '' || content['*/*'] || (status >= 300 && mediaType === 'text/html'))
      return undefined
    if (!mediaType || !content[mediaType])
      return `its type is ${mediaType}, and the document has ${Object.keys(content).join(', ') || 'no body'}`
    const { schema } = content[mediaType]
    if (!schema || !mediaType.endsWith('json')) return undefined
    if (!validators.has(schema))
      validators.set(schema, ajv.compile({ allOf: [closed(schema)], components }))
    const validate = validators.get(schema)!
    if (validate(JSON.parse(text))) return undefined
    return validate
      .errors!.slice(0, 10)
      .map(({ instancePath, message, params }) =>
        `body${instancePath} ${message} ${String(params.additionalProperty ?? '')}`.trim(),
      )
      .join('; ')
  }

  app.onResponse(({ method, url, response }) => {
    const [template, operation] = findOperation(document, method.toLowerCase(), url) ?? []
    const problem = operation && problemWith(operation, response)
    if (!problem) return
    throw new TenonError(
      'TENON_OPENAPI_MISMATCH',
      `the ${response.status} of ${method} ${template} is not what the OpenAPI document says`,
      {
        details: [problem],
        hint: 'Correct the handler or its types, or add `@throws <status>` to its comment.',
      },
    )
  })
}
