import type { ConnectionOptions } from 'node:tls'
import { isPlainObject, shape, type Duration, type Shape, type Size } from '@tenonjs/support'
import type { Driver } from '@tenonjs/support/component'
import { ADDRESS_SHAPE, type Address } from './message.js'
import type { MailTransport } from './transport.js'

export interface SmtpOptions {
  /** `smtp://user:password@host:587`, or `smtps://` for TLS from the first byte. */
  readonly url?: string | undefined
  /** Whether to refuse a server with no STARTTLS. Default: `true`, except on this machine. */
  readonly requireTls?: boolean
  /** Such as `{ ca }`, for a private authority. */
  readonly tls?: ConnectionOptions
  /** For one message, with its wait for a connection. Default `'30s'`. */
  readonly timeout?: Duration
  /** Default 5. */
  readonly maxConnections?: number
}

export interface MailerConfig extends SmtpOptions {
  /** `'log'`, `'smtp'`, `'memory'` or a name under `mail.drivers`. Default: the mailer's name. */
  readonly driver?: string
  readonly from?: Address | undefined
  /** For `log`: whether to print the message. Default: whether `NODE_ENV` is `development`. */
  readonly show?: boolean
  /** What a driver of your own gets. */
  readonly options?: Readonly<Record<string, unknown>>
}

/** The `mail` section. */
export interface MailConfig {
  /** `MAIL_DRIVER`: the name of a mailer or of a driver. Default `'log'`. */
  readonly default?: string
  /** `MAIL_FROM`. */
  readonly from?: Address | undefined
  readonly mailers?: Readonly<Record<string, MailerConfig>>
  readonly drivers?: Readonly<Record<string, Driver<MailTransport>>>
  /** The body and attachments of one message. Default `'25mb'`. */
  readonly maxSize?: Size
}

const anyObject = shape.custom('an object', isPlainObject)

export const MAIL_SHAPE: Shape = shape.object({
  default: shape.string(),
  from: ADDRESS_SHAPE,
  mailers: shape.record(
    shape.object({
      driver: shape.string(),
      from: ADDRESS_SHAPE,
      show: shape.boolean(),
      options: anyObject,
      url: shape.string(),
      requireTls: shape.boolean(),
      tls: anyObject,
      timeout: shape.positiveDuration(),
      maxConnections: shape.integer({ min: 1 }),
    }),
  ),
  drivers: shape.record(shape.anything()),
  maxSize: shape.size(),
})
