import {
  messageOf,
  ServiceProvider,
  TenonError,
  token,
  type ComponentConfig,
} from '@tenonjs/contracts'
import { HttpRouter } from '@tenonjs/http-server'
import { env } from '@tenonjs/support'
import { assertValidSchema, printSchema, type GraphQLSchema } from 'graphql'
import { createEndpoint } from './endpoint.js'
import { graphQLShape, type GraphQLConfig } from './graphql-config.js'
import { invalidSchema, SchemaBuilder } from './schema-builder.js'

const Schema = token<GraphQLSchema>('the GraphQL schema')

class GraphQLProvider extends ServiceProvider {
  readonly #builder = new SchemaBuilder(this.app)
  readonly #problems: TenonError[] = []

  async register(): Promise<void> {
    const { schema: given, path, server, middleware } = this.config.get<GraphQLConfig>('graphql')
    const [resolver] = this.#builder.resolvers
    if (!given && !resolver) return
    try {
      if (given && resolver)
        throw invalidSchema(
          `graphql.schema is set, so the fields of ${resolver.name} would not be served`,
          'Use one or the other.',
        )
      const schema = given ? await given() : this.#builder.build()
      assertValidSchema(schema)
      this.container.instance(Schema, schema)
      const options = { middleware: [...middleware!], meta: { openapi: false } }
      this.container
        .get(HttpRouter)
        .server(server!)
        .addRoute(['GET', 'POST'], path!, createEndpoint(this.app, schema), options)
    } catch (error) {
      this.#problems.push(error instanceof TenonError ? error : invalidSchema(messageOf(error)))
    }
  }

  check(): TenonError[] {
    return [...this.#problems, ...this.container.problems(this.#builder.resolvers)]
  }
}

export function ConfigProvider(): ComponentConfig {
  return {
    providers: [GraphQLProvider],
    commands: [
      {
        name: 'graphql:schema',
        description: 'Print the GraphQL schema',
        handle({ app: { container }, output }) {
          if (!container.has(Schema))
            throw invalidSchema(
              'this app has no GraphQL schema',
              'Put @Query on a method of a service, or set graphql.schema.',
            )
          output.line(printSchema(container.get(Schema)))
        },
      },
    ],
    graphql: {
      path: '/graphql',
      server: 'http',
      middleware: [],
      maxDepth: 10,
      maxFields: 1000,
      maxTokens: 2000,
      introspection: true,
      explorer: env('NODE_ENV') === 'development',
    } satisfies GraphQLConfig,
    configSchemas: { graphql: graphQLShape },
  }
}
