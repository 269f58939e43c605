import { Logger, type Application } from '@tenonjs/contracts'
import { HttpError, HttpResponse, ValidationError, type HttpRequest } from '@tenonjs/http-message'
import { GraphQLError, NoSchemaIntrospectionCustomRule, parse, type GraphQLSchema } from 'graphql'
import { createHandler } from 'graphql-http'
import { explorer } from './explorer.js'
import type { GraphQLConfig } from './graphql-config.js'
import { sizeRule } from './limits.js'

/** A resolver's error keeps its message only if it was meant for the client. */
function mask(error: Readonly<GraphQLError | Error>, logger: Logger): GraphQLError | Error {
  if (!(error instanceof GraphQLError) || !error.path) return error
  const { originalError: cause, nodes, path } = error
  if (!cause || cause instanceof GraphQLError) return error
  if (cause instanceof HttpError && cause.status < 500) {
    const extensions = {
      status: cause.status,
      code: cause.code,
      ...(cause instanceof ValidationError && { errors: cause.errors }),
    }
    return new GraphQLError(cause.summary, { nodes, path, extensions })
  }
  logger.error('A resolver failed', { error: cause })
  return new GraphQLError('Internal server error', { nodes, path })
}

export function createEndpoint(
  { config, container }: Application,
  schema: GraphQLSchema,
): (request: HttpRequest) => Promise<HttpResponse> {
  const settings = config.get<Required<GraphQLConfig>>('graphql')
  const handle = createHandler<HttpRequest, undefined, Record<string, unknown>>({
    schema,
    context: ({ raw }) => ({ request: raw, container }),
    parse: (source) => parse(source, { maxTokens: settings.maxTokens }),
    validationRules: [
      sizeRule(settings.maxDepth, settings.maxFields),
      ...(settings.introspection ? [] : [NoSchemaIntrospectionCustomRule]),
    ],
    formatError: (error) => mask(error, container.get(Logger)),
  })
  return async (request) => {
    const { method, queryString } = request
    if (
      settings.explorer &&
      method === 'GET' &&
      !queryString &&
      request.header('accept', '').includes('text/html')
    )
      return explorer(schema)
    const [body, { status, headers }] = await handle({
      method,
      url: `?${queryString}`,
      headers: { get: (name: string) => request.header(name) ?? null },
      body: () =>
        typeof request.body === 'object' ? (request.body as Record<string, unknown>) : null,
      raw: request,
      context: undefined,
    })
    return body === null
      ? HttpResponse.empty({ status, headers })
      : HttpResponse.text(body, { status, headers })
  }
}
