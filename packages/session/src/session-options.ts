import type { Logger } from '@tenonjs/contracts'
import { shape, type Duration, type Shape, type Size } from '@tenonjs/support'

export interface SessionCookieOptions {
  /** Default `tenon_session`. */
  readonly name?: string | undefined
  /** Default: the request's base path, or `/`. */
  readonly path?: string | undefined
  readonly domain?: string | undefined
  /** Default `true`. */
  readonly httpOnly?: boolean | undefined
  /** Default `'auto'`: on HTTPS, and where browsers demand it, as for `sameSite: 'none'`. */
  readonly secure?: boolean | 'auto' | undefined
  /** Default `'lax'`. */
  readonly sameSite?: 'strict' | 'lax' | 'none' | undefined
  readonly partitioned?: boolean | undefined
  /** Sends no `Max-Age`, so the cookie goes when the browser closes. */
  readonly expireOnClose?: boolean | undefined
}

export interface SessionSettings {
  /** How long an unused session lives. Default `'2h'`. */
  readonly lifetime?: Duration | undefined
  readonly cookie?: SessionCookieOptions | undefined
  /** The limit on one stored session. Default `'256kb'`. */
  readonly maxSize?: Size | undefined
  /** How long one call to the store may take. Default `'5s'`. */
  readonly timeout?: Duration | undefined
  /** How often expired sessions are deleted, or `false` for never. Default `'15m'`. */
  readonly sweepInterval?: Duration | false | undefined
}

export interface SessionManagerOptions extends SessionSettings {
  /** Receives background problems: a failed sweep, a damaged session, discarded changes. */
  readonly logger?: Pick<Logger, 'warn'> | undefined
}

export const DEFAULTS = {
  lifetime: '2h',
  cookie: {
    name: 'tenon_session',
    httpOnly: true,
    secure: 'auto',
    sameSite: 'lax',
    expireOnClose: false,
  },
  maxSize: '256kb',
  timeout: '5s',
  sweepInterval: '15m',
} as const

export const SETTING_SHAPES: Record<keyof SessionSettings, Shape> = {
  lifetime: shape.positiveDuration(),
  cookie: shape.object({
    name: shape.string(),
    path: shape.string(),
    domain: shape.string(),
    httpOnly: shape.boolean(),
    secure: shape.oneOf(true, false, 'auto'),
    sameSite: shape.oneOf('strict', 'lax', 'none'),
    partitioned: shape.boolean(),
    expireOnClose: shape.boolean(),
  }),
  maxSize: shape.size(),
  timeout: shape.positiveDuration(),
  sweepInterval: shape.union(shape.positiveDuration(), shape.oneOf(false)),
}
