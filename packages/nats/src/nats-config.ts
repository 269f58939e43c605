import { shape, type Duration, type Shape } from '@tenonjs/support'

export interface StreamConfig {
  readonly subjects: readonly string[]
  /** How long a message is kept. Default `'7d'`. */
  readonly maxAge?: Duration
  readonly replicas?: number
}

/** The `nats` config section. */
export interface NatsConfig {
  /** `nats://user:password@host:4222` or `nats://token@host`, and `tls://` to require TLS. Commas part a cluster's servers. */
  readonly url?: string
  readonly tls?: { readonly ca?: string; readonly cert?: string; readonly key?: string }
  /** For connecting, publishing and a request. */
  readonly timeout?: Duration
  /** JetStream streams, which are made if they are not there. */
  readonly streams?: Readonly<Record<string, StreamConfig>>
}

export const natsShape: Shape = shape.object({
  url: shape.custom(
    'nats:// or tls:// URLs',
    (urls) =>
      typeof urls === 'string' &&
      urls.split(',').every((url) => /^(nats|tls):\/\/./.test(url) && URL.canParse(url)),
  ),
  tls: shape.object({ ca: shape.string(), cert: shape.string(), key: shape.string() }),
  timeout: shape.positiveDuration(),
  streams: shape.record(
    shape.object(
      {
        subjects: shape.list(shape.string()),
        maxAge: shape.positiveDuration(),
        replicas: shape.integer({ min: 1, max: 5 }),
      },
      ['subjects'],
    ),
  ),
})
