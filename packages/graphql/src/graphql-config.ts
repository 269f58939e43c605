import { shape, type Shape } from '@tenonjs/support'
import type { GraphQLSchema } from 'graphql'

/** The `graphql` config section. */
export interface GraphQLConfig {
  /** A ready schema, in place of decorated classes. Its resolvers get `{ request, container }` as their context. */
  readonly schema?: (() => GraphQLSchema | Promise<GraphQLSchema>) | undefined
  readonly path?: string
  readonly server?: string
  readonly middleware?: readonly string[]
  readonly maxDepth?: number
  /** In one operation, with its fragments spread. */
  readonly maxFields?: number
  /** In the text of one request. */
  readonly maxTokens?: number
  readonly introspection?: boolean
  /** Default: whether `NODE_ENV` is `development`. */
  readonly explorer?: boolean
}

const count = shape.integer({ min: 1 })

export const graphQLShape: Shape = shape.object({
  schema: shape.function(),
  path: shape.string(),
  server: shape.string(),
  middleware: shape.list(shape.string()),
  maxDepth: count,
  maxFields: count,
  maxTokens: count,
  introspection: shape.boolean(),
  explorer: shape.boolean(),
})
