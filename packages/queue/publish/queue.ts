import { env } from '@tenonjs/core'
import type { QueueConfig } from '@tenonjs/queue'

export default {
  // 'database', or 'redis' for BullMQ. Both need the table from `tenon queue:table`.
  driver: env('QUEUE_DRIVER', 'database'),
  // With false, only `tenon queue:work` runs jobs.
  embedded: env('QUEUE_EMBEDDED', true),
  // How many jobs of one queue each process runs at once.
  concurrency: 10,
  // Other queues, and their own settings: { mail: { concurrency: 2 } }.
  queues: {},
  // How long a silent worker keeps its job.
  lease: '30s',
  // How often an idle worker looks in the database.
  pollInterval: '500ms',
  maxPayloadSize: '1mb',
  // Classes whose instances a payload may hold.
  classes: [],
} satisfies QueueConfig
