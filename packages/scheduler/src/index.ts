export { ConfigProvider } from './config-provider.js'
export {
  Cron,
  Interval,
  type ScheduleContext,
  type ScheduleEntry,
  type ScheduleOptions,
} from './schedule.js'
export type { SchedulerConfig } from './scheduler-config.js'
export { Scheduler, type ScheduleInfo } from './scheduler.js'
