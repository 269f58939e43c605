import { shape, type Shape } from '@tenonjs/support'

/** The `openapi` config section. */
export interface OpenApiConfig {
  /** Whether to serve the document and its page. Default: only in development. */
  readonly enabled?: boolean
  readonly documentPath?: string
  readonly docsPath?: string
  /** Middleware for those routes, such as `['auth']`. */
  readonly middleware?: readonly string[]
  /** The key of `server.servers` whose routes are described. */
  readonly server?: string
  /** Only routes whose path fits one of these. `*` stands for any text. Default: all. */
  readonly include?: readonly string[]
  /** Merged over the document: `{ info: { title: 'Shop' } }`. */
  readonly document?: Readonly<Record<string, unknown>>
}

export type OpenApiSettings = Required<OpenApiConfig>

const path = shape.custom(
  'a path such as /docs',
  (value) => typeof value === 'string' && /^(\/[\w.~-]+)+$/.test(value),
)

export const openApiShape: Shape = shape.object({
  enabled: shape.boolean(),
  documentPath: path,
  docsPath: path,
  middleware: shape.list(shape.anything()),
  server: shape.string(),
  include: shape.list(shape.string()),
  document: shape.record(shape.anything()),
})
