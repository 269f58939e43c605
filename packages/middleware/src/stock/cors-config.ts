import type { HttpRequest } from '@tenonjs/http-message'
import { shape, type Duration, type Shape } from '@tenonjs/support'
import { headerName } from './header-name.js'

/** The `cors` config section. */
export interface CorsConfig {
  /** Such as `'https://example.com'`, `'https://*.example.com'` or `'*'`; or a test. */
  readonly origins?:
    readonly string[] | ((origin: string, request: HttpRequest) => boolean | Promise<boolean>)
  /** Where it applies, as for `request.is()`. */
  readonly paths?: readonly string[]
  readonly methods?: readonly string[]
  /** The headers that a page may send. `'*'` allows whichever it asks for. */
  readonly allowedHeaders?: readonly string[]
  /** The response headers that a page may read. */
  readonly exposedHeaders?: readonly string[]
  /** Whether pages may send cookies. It cannot go with the origin `'*'`. */
  readonly credentials?: boolean
  /** How long a browser keeps a preflight's answer. */
  readonly maxAge?: Duration
}

export const corsDefaults = {
  origins: ['*'],
  paths: ['*'],
  methods: ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'],
  allowedHeaders: ['*'],
  exposedHeaders: [],
  credentials: false,
  maxAge: '10m',
} satisfies Required<CorsConfig>

const ORIGIN =
  /^(?:\*|null|[a-z][a-z\d+.-]*:\/\/(?:(?:\*\.)?[\w.-]+|\[[\da-f:]+\])(?::(?:\d+|\*))?)$/i

const origin = shape.custom(
  "an origin with no path, such as 'https://example.com' or 'https://*.example.com'",
  (value) => typeof value === 'string' && ORIGIN.test(value),
)

export const corsShape: Shape = shape.object({
  origins: shape.union(shape.list(origin), shape.function()),
  paths: shape.list(shape.string()),
  methods: shape.list(headerName),
  allowedHeaders: shape.list(headerName),
  exposedHeaders: shape.list(headerName),
  credentials: shape.boolean(),
  maxAge: shape.duration(),
})
