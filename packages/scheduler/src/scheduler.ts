import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import { Context, EntryPoints } from '@tenonjs/context'
import { Logger, markAbstract, TenonError, type ServiceContainer } from '@tenonjs/contracts'
import { MAX_TIMER_MS, nearestName, parseDuration, withDeadline } from '@tenonjs/support'
import { OutageLog } from '@tenonjs/support/component'
import { timetable, type ScheduleEntry } from './schedule.js'
import type { SchedulerSettings } from './scheduler-config.js'
import type { ScheduleStore } from './stores/schedule-store.js'

export interface ScheduleInfo {
  name: string
  /** Its cron expression and zone, or its interval. */
  timing: string
  nextRunAt: Date
  lastRunAt: Date | null
  lastResult: 'succeeded' | 'failed' | null
}

type Schedule = ScheduleEntry & {
  readonly timezone: string
  readonly next: (afterMs: number) => number
}

/** An occurrence that cannot start within this time counts as missed. */
const LATE_MS = 60_000
/** Timers do not follow the clock when it is set or the machine sleeps, so long waits are cut up. */
const MAX_SLEEP_MS = 30_000
const RETRY_MS = 1000

/** Runs the app's schedules. Each occurrence is claimed once among all processes that share its store. */
export class Scheduler {
  readonly #schedules: readonly Schedule[]
  readonly #store: ScheduleStore
  readonly #container: ServiceContainer
  readonly #logger: Logger
  readonly #outages: OutageLog
  readonly #leaseMs: number
  #stopping: AbortController | undefined

  /** @internal */
  constructor(
    entries: readonly ScheduleEntry[],
    store: ScheduleStore,
    settings: SchedulerSettings,
    container: ServiceContainer,
  ) {
    this.#schedules = entries.map((entry) => {
      const zoned = { ...entry, timezone: entry.timezone ?? settings.timezone }
      return { ...zoned, next: timetable(zoned) }
    })
    this.#store = store
    this.#container = container
    this.#logger = container.get(Logger)
    this.#outages = new OutageLog(
      this.#logger,
      "The scheduler's store (for a database, see `tenon scheduler:table`)",
    )
    this.#leaseMs = parseDuration(settings.lease)
  }

  start(): void {
    if (this.#stopping) return
    const { signal } = (this.#stopping = new AbortController())
    for (const schedule of this.#schedules)
      void Context.detach(() => this.#follow(schedule, signal))
  }

  /** Starts no more runs. The app's shutdown waits for those that are going. */
  stop(): void {
    this.#stopping?.abort()
    this.#stopping = undefined
  }

  /** @param from The time from which next runs are counted. Default: now. */
  list(from: Date = new Date()): Promise<ScheduleInfo[]> {
    return Promise.all(
      this.#schedules.map(async ({ name, cron, every, timezone, next }) => {
        const { lastRunAt, lastResult = null } = (await this.#store.read(name)) ?? {}
        return {
          name,
          timing: cron ? `${cron} (${timezone})` : `every ${every}`,
          nextRunAt: new Date(next(from.getTime())),
          lastRunAt: lastRunAt === undefined ? null : new Date(lastRunAt),
          lastResult: lastResult as ScheduleInfo['lastResult'],
        }
      }),
    )
  }

  /** Runs one schedule now, and throws what it throws. @returns false if its last run is still going. */
  async run(name: string): Promise<boolean> {
    const schedule = this.#schedules.find((one) => one.name === name)
    if (schedule) return this.#run(schedule, Date.now())
    const names = this.#schedules.map((one) => one.name)
    const nearest = nearestName(name, names)
    throw new TenonError('TENON_INVALID_SCHEDULE', `there is no schedule ${JSON.stringify(name)}`, {
      hint: nearest ? `Did you mean "${nearest}"?` : `There are: ${names.join(', ') || 'none'}.`,
    })
  }

  async #follow(schedule: Schedule, signal: AbortSignal): Promise<void> {
    const { name, next, missed } = schedule
    const pause = (ms: number): Promise<void> =>
      sleep(ms, undefined, { ref: false }).catch(() => {})
    const startedAt = Date.now()
    let due: number | undefined = missed === 'run' ? undefined : next(startedAt)
    while (!signal.aborted) {
      try {
        if (due === undefined) {
          const claimedUntil = (await this.#store.read(name))?.claimedUntil
          // A new schedule has missed nothing, but from now on it can.
          if (!claimedUntil) await this.#store.claim(name, 1, startedAt)
          due = next(claimedUntil || startedAt)
          continue
        }
        const now = Date.now()
        if (now < due) {
          await pause(Math.min(due - now, MAX_SLEEP_MS))
          continue
        }
        if (missed !== 'run' && now - due > LATE_MS)
          this.#logger.warn('A scheduled run was missed', { schedule: name })
        else if (await this.#store.claim(name, due, now)) this.#launch(schedule, due)
        this.#outages.succeeded()
        due = next(now)
      } catch (error) {
        if (!signal.aborted) this.#outages.failed(error)
        await pause(RETRY_MS)
      }
    }
  }

  #launch(schedule: Schedule, due: number): void {
    const fields = { schedule: schedule.name }
    this.#run(schedule, due).then(
      (ran) =>
        ran ||
        this.#logger.warn('A scheduled run was skipped, as the one before is still going', fields),
      (error: unknown) => this.#logger.error('A scheduled run failed', { ...fields, error }),
    )
  }

  #run(schedule: Schedule, due: number): Promise<boolean> {
    const { name, overlap, timeout = '1h' } = schedule
    return this.#container.get(EntryPoints).run({ kind: 'schedule', name }, async (stopping) => {
      const holder = randomUUID()
      const lock = (): Promise<boolean> => this.#store.lock(name, holder, this.#leaseMs)
      if (overlap !== 'allow' && !(await lock())) return false
      const report = (error: unknown): void => this.#outages.failed(error)
      let renewal: Promise<unknown> | undefined
      const renew = (): unknown => overlap === 'allow' || (renewal = lock().catch(report))
      const renewals = setInterval(renew, Math.min(this.#leaseMs / 3, MAX_TIMER_MS))
      const controller = new AbortController()
      const abort = (): void => controller.abort(stopping.reason)
      if (stopping.aborted) abort()
      stopping.addEventListener('abort', abort)
      const startedAt = Date.now()
      let result = 'failed'
      try {
        const work = (async () =>
          schedule.handle(
            { scheduledAt: new Date(due), signal: controller.signal },
            this.#container,
          ))()
        await withDeadline(work, parseDuration(timeout), () => {
          controller.abort(
            new TenonError(
              'TENON_SCHEDULE_TIMEOUT',
              `the schedule ${name} ran for longer than ${timeout}`,
            ),
          )
          return controller.signal.reason as Error
        })
        result = 'succeeded'
        return true
      } finally {
        stopping.removeEventListener('abort', abort)
        clearInterval(renewals)
        await renewal
        await this.#store.finish(name, holder, startedAt, result).catch(report)
      }
    })
  }
}

markAbstract(Scheduler)
