export { ConfigProvider } from './config-provider.js'
export type { FailedJob, QueueStatus } from './drivers/driver.js'
export {
  defineJob,
  Job,
  QueuedListener,
  type JobClass,
  type JobContext,
  type JobHandler,
  type JobOptions,
} from './job.js'
export type { QueueConfig } from './queue-config.js'
export { QueueWorker, type WorkOptions } from './queue-worker.js'
export { Queue, type DispatchOptions, type PayloadOf } from './queue.js'
