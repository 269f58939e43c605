import { env } from '@tenonjs/core'
import type { SchedulerConfig } from '@tenonjs/scheduler'

export default {
  // Where runs are claimed: 'database', 'redis', 'file', or 'auto' for the best that the app has.
  driver: env('SCHEDULER_DRIVER', 'auto'),
  // For cron expressions that name no zone.
  timezone: 'UTC',
  // How long the run of a silent process still counts as going.
  lease: '15s',
  // Schedules without a class: { name: 'ping', every: '1m', handle() {} }.
  schedules: [],
} satisfies SchedulerConfig
