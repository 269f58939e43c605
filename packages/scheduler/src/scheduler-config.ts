import { join } from 'node:path'
import { Application, type Config, type ServiceContainer } from '@tenonjs/contracts'
import { env, shape, type Duration, type Shape } from '@tenonjs/support'
import { hasComponent, importComponent } from '@tenonjs/support/component'
import { entryShape, type ScheduleEntry } from './schedule.js'
import { FileStore } from './stores/file-store.js'
import { RedisStore } from './stores/redis-store.js'
import type { ScheduleStore } from './stores/schedule-store.js'

/** The `scheduler` config section. */
export interface SchedulerConfig {
  /** Where runs are claimed: `'database'`, `'redis'`, `'file'`, or `'auto'` for the first that the app has. */
  readonly driver?: string
  /** Whether a serving app runs schedules too. Default: `queue.embedded`, or else true. */
  readonly embedded?: boolean
  readonly timezone?: string
  /** How long the run of a silent process still counts as going. */
  readonly lease?: Duration
  /** The name of a database connection. */
  readonly connection?: string
  readonly table?: string
  readonly redis?: { readonly connection?: string }
  readonly schedules?: readonly ScheduleEntry[]
}

export type SchedulerSettings = SchedulerConfig &
  Required<Omit<SchedulerConfig, 'embedded' | 'connection' | 'redis'>>

export const DEFAULTS: SchedulerSettings = {
  driver: 'auto',
  timezone: 'UTC',
  lease: '15s',
  table: 'schedules',
  schedules: [],
}

export const schedulerShape: Shape = shape.object({
  driver: shape.oneOf('auto', 'database', 'redis', 'file'),
  embedded: shape.boolean(),
  timezone: shape.string(),
  lease: shape.positiveDuration(),
  connection: shape.string(),
  table: shape.custom(
    'a table name',
    (name) => typeof name === 'string' && /^[\w.]{1,100}$/.test(name),
  ),
  redis: shape.object({ connection: shape.string() }),
  schedules: shape.list(entryShape),
})

/** `auto` takes Redis only if a URL names one, and prefers the database, which loses no data. */
export function chosenDriver(config: Config): string {
  const driver = config.get<string>('scheduler.driver')
  if (driver !== 'auto') return driver
  const hasRedis = hasComponent(config, 'redis') && Boolean(env('REDIS_URL'))
  if (!hasComponent(config, 'database')) return hasRedis ? 'redis' : 'file'
  const name = config.get('scheduler.connection', config.get('database.default', 'default'))
  const settings =
    config.get<Record<string, string | { url?: string }>>('database.connections')[name]
  const isOneMachine = (typeof settings === 'string' ? settings : settings?.url)?.startsWith(
    'sqlite:',
  )
  return hasRedis && isOneMachine ? 'redis' : 'database'
}

export async function openStore(
  driver: string,
  container: ServiceContainer,
): Promise<ScheduleStore> {
  const { config, paths } = container.get(Application)
  const { connection, table, redis } = config.get<SchedulerSettings>('scheduler')
  const peer = { name: `@tenonjs/${driver}`, neededBy: `the ${driver} scheduler driver` }
  if (driver === 'redis') {
    const manager = await importComponent(
      container,
      () => import('@tenonjs/redis'),
      ({ RedisManager }) => RedisManager,
      peer,
    )
    return new RedisStore(manager.connection(redis?.connection))
  }
  if (driver === 'database') {
    const manager = await importComponent(
      container,
      () => import('@tenonjs/database'),
      ({ DatabaseManager }) => DatabaseManager,
      peer,
    )
    const { DatabaseStore } = await import('./stores/database-store.js')
    return new DatabaseStore(manager.connection(connection), table)
  }
  return new FileStore(join(paths.base, 'storage/schedules'))
}
