import { isToken } from '@tenonjs/contracts'
import { shape, type Shape } from '@tenonjs/support'
import type { Driver } from '@tenonjs/support/component'
import { CSRF_SHAPE, type CsrfOptions } from './http/csrf-middleware.js'
import type { SessionMiddlewareOptions } from './http/session-middleware.js'
import { SETTING_SHAPES, type SessionSettings } from './session-options.js'
import type { SessionStore } from './stores/session-store.js'

/** The `session` section of the config. */
export interface SessionConfig extends SessionSettings, SessionMiddlewareOptions {
  /** `file`, `redis`, `database`, `memory` or a name from `drivers`. */
  readonly driver?: string | undefined
  /** Custom drivers by name: classes or tokens that the container resolves, or functions. */
  readonly drivers?: Readonly<Record<string, Driver<SessionStore>>> | undefined
  /** The Redis or database connection. Default: that component's default connection. */
  readonly connection?: string | undefined
  /** The file driver's folder, from the app's. */
  readonly path?: string | undefined
  /** What the Redis driver's keys start with. */
  readonly prefix?: string | undefined
  /** The database driver's table. */
  readonly table?: string | undefined
  readonly csrf?: CsrfOptions | undefined
}

export const SESSION_SHAPE: Shape = shape.object({
  ...SETTING_SHAPES,
  driver: shape.string(),
  drivers: shape.record(shape.union(shape.function(), shape.custom('a token', isToken))),
  connection: shape.string(),
  path: shape.string(),
  prefix: shape.string(),
  table: shape.custom(
    'a table name of letters, digits and underscores, with an optional schema',
    (value) => typeof value === 'string' && /^(\w+\.)?\w+$/.test(value),
  ),
  previousUrl: shape.boolean(),
  csrf: CSRF_SHAPE,
})
