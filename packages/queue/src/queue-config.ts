import { shape, type Duration, type Shape, type Size } from '@tenonjs/support'
import type { StorableClass } from '@tenonjs/support/values'
import { NAME, type JobClass } from './job.js'

/** The `queue` config section. */
export interface QueueConfig {
  /** `'database'`, or `'redis'` for BullMQ. */
  readonly driver?: string
  /** Whether a serving app runs jobs too. */
  readonly embedded?: boolean
  /** How many jobs of one queue each process runs at once. */
  readonly concurrency?: number
  /** Queues besides those that jobs name, and settings for any queue. */
  readonly queues?: Readonly<Record<string, { readonly concurrency?: number }>>
  /** How long a silent worker keeps its job. */
  readonly lease?: Duration
  /** How often an idle worker looks in the database. */
  readonly pollInterval?: Duration
  readonly maxPayloadSize?: Size
  /** Classes whose instances a payload may hold. */
  readonly classes?: readonly StorableClass[]
  /** Jobs that no scanned file exports. */
  readonly jobs?: readonly JobClass[]
  /** A name from `database.connections`. */
  readonly connection?: string
  readonly table?: string
  readonly redis?: {
    /** A name from `redis.connections`. */
    readonly connection?: string
    /** Goes before BullMQ's keys. Default `'bull'`, and `'{bull}'` on a Cluster. */
    readonly prefix?: string
  }
}

export type QueueSettings = Required<Omit<QueueConfig, 'connection'>> &
  Pick<QueueConfig, 'connection'>

export const DEFAULTS: QueueSettings = {
  driver: 'database',
  embedded: true,
  concurrency: 10,
  queues: {},
  lease: '30s',
  pollInterval: '500ms',
  maxPayloadSize: '1mb',
  classes: [],
  jobs: [],
  table: 'queue_jobs',
  redis: {},
}

const concurrency = shape.integer({ min: 1, max: 500 })

export const queueShape: Shape = shape.object({
  driver: shape.oneOf('database', 'redis'),
  embedded: shape.boolean(),
  concurrency,
  queues: shape.record(shape.object({ concurrency })),
  lease: shape.positiveDuration(),
  pollInterval: shape.positiveDuration(),
  maxPayloadSize: shape.size(),
  classes: shape.list(shape.anything()),
  jobs: shape.list(shape.class()),
  connection: shape.string(),
  table: NAME,
  redis: shape.object({ connection: shape.string(), prefix: shape.string() }),
})
