import { createAnnotation, type Annotation } from '@tenonjs/contracts'
import { assertShape, shape, type Duration } from '@tenonjs/support'
import type { BackoffOptions } from '@tenonjs/support/component'
import { backoffShape } from '@tenonjs/support/internal'

export interface ConsumerOptions {
  /** It may have the wildcards `*` and `>`. */
  readonly subject: string
  /** Of all consumers in this group, one gets a message. Default: the class's name. With `false`, every worker does. */
  readonly queue?: string | false
  /** Messages at once, in each worker. Default 1. */
  readonly concurrency?: number
  /** Reads from this JetStream stream, and acknowledges a message when `handle` returns. */
  readonly stream?: string
  /** With a stream: how often a message is delivered at most. Default 5. */
  readonly attempts?: number
  /** With a stream: the wait before the next delivery. Default `'1s'`. */
  readonly backoff?: Duration | BackoffOptions
}

export interface NatsMessage {
  readonly subject: string
  readonly bytes: Uint8Array
  /** From 1. */
  readonly attempt: number
}

export interface NatsConsumer<Data = unknown> {
  /** Gets the message as JSON, or as text if it is not JSON. Its result answers a request. */
  handle(data: Data, message: NatsMessage): unknown
}

const word = shape.custom(
  'letters, digits, _ and -',
  (name) => typeof name === 'string' && /^[\w-]+$/.test(name),
)

const OPTIONS = shape.object(
  {
    subject: shape.custom(
      'a subject such as orders.*',
      (subject) => typeof subject === 'string' && /^[^\s.]+(\.[^\s.]+)*$/.test(subject),
    ),
    queue: shape.union(
      word,
      shape.custom('false', (value) => value === false),
    ),
    concurrency: shape.integer({ min: 1, max: 1000 }),
    stream: word,
    attempts: shape.integer({ min: 1 }),
    backoff: backoffShape,
  },
  ['subject'],
)

/** Makes a `NatsConsumer` receive a subject's messages while the app serves. */
export const Consumer: Annotation<ConsumerOptions, [options: ConsumerOptions], ClassDecorator> =
  createAnnotation('Consumer', (options: ConsumerOptions) => {
    assertShape(OPTIONS, options, '@Consumer options')
    return options
  })
