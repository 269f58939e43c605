import {
  createAnnotation,
  memberAnnotations,
  messageOf,
  sourceFacts,
  TenonError,
  type Annotation,
  type Class,
  type ScannedClass,
  type ServiceContainer,
} from '@tenonjs/contracts'
import { assertShape, parseDuration, shape, type Duration, type Shape } from '@tenonjs/support'
import { Cron as Calendar } from 'croner'

export interface ScheduleOptions {
  /** Under this name its runs are recorded. Default: `Class.method`. */
  readonly name?: string
  /** For a cron expression: an IANA name. Default: `scheduler.timezone`. */
  readonly timezone?: string
  /** What to do while the last run is still going. Default `'skip'`. */
  readonly overlap?: 'skip' | 'allow'
  /** With `'run'`, occurrences that passed while the app was down are made up by one run. Default `'skip'`. */
  readonly missed?: 'skip' | 'run'
  /** Default `'1h'`. */
  readonly timeout?: Duration
}

type Timing =
  | { readonly cron: string; readonly every?: undefined }
  | { readonly every: Duration; readonly cron?: undefined }

/** What a scheduled method is given. */
export interface ScheduleContext {
  /** When it was due. */
  readonly scheduledAt: Date
  /** Aborts at the timeout, and when the app begins to shut down. */
  readonly signal: AbortSignal
}

/** An entry of `scheduler.schedules`: the twin of `@Cron` and `@Interval`. */
export type ScheduleEntry = ScheduleOptions &
  Timing & {
    readonly name: string
    handle(context: ScheduleContext, container: ServiceContainer): unknown
  }

const KEYS = {
  name: shape.custom(
    'a name of up to 150 letters, digits and ".:_-"',
    (name) => typeof name === 'string' && /^[\w.:-]{1,150}$/.test(name),
  ),
  timezone: shape.string(),
  overlap: shape.oneOf('skip', 'allow'),
  missed: shape.oneOf('skip', 'run'),
  timeout: shape.positiveDuration(),
}

export const entryShape: Shape = shape.object(
  { ...KEYS, cron: shape.string(), every: shape.positiveDuration(), handle: shape.function() },
  ['name', 'handle'],
)

type Declared = ScheduleOptions & Timing

/** Runs a method at the times of a cron expression. With six fields, the first is seconds. */
export const Cron: Annotation<
  Declared,
  [expression: string, options?: ScheduleOptions],
  MethodDecorator
> = createAnnotation('Cron', (cron: string, options: ScheduleOptions = {}): Declared => {
  assertShape(
    shape.object({ ...KEYS, cron: shape.string() }, ['cron']),
    { ...options, cron },
    '@Cron arguments',
  )
  return { ...options, cron }
})

/** Runs a method at each multiple of a duration, counted from 1970, so all processes agree on the times. */
export const Interval: Annotation<
  Declared,
  [every: Duration, options?: ScheduleOptions],
  MethodDecorator
> = createAnnotation('Interval', (every: Duration, options: ScheduleOptions = {}): Declared => {
  assertShape(
    shape.object({ ...KEYS, every: shape.positiveDuration() }, ['every']),
    { ...options, every },
    '@Interval arguments',
  )
  return { ...options, every }
})

export const invalidSchedule = (name: string, problem: string, hint: string): TenonError =>
  new TenonError('TENON_INVALID_SCHEDULE', `the schedule ${name} ${problem}`, { hint })

/** The entries for the decorated methods of these classes. */
export function declaredEntries(
  classes: readonly ScannedClass[],
): (ScheduleEntry & { target: Class<object> })[] {
  return classes
    .filter(({ target }) => !sourceFacts(target)?.abstract)
    .flatMap(({ target }) =>
      [...memberAnnotations(target, Cron), ...memberAnnotations(target, Interval)].flatMap(
        ([method, all]) =>
          all.map((declared) => ({
            name: `${target.name}.${String(method)}`,
            ...declared,
            target,
            async handle(context: ScheduleContext, container: ServiceContainer): Promise<unknown> {
              const service = await container.getAsync(target)
              return Reflect.apply(Reflect.get(service, method) as () => unknown, service, [
                context,
              ])
            },
          })),
      ),
    )
}

const HOUR_MS = 3_600_000
const MIN_INTERVAL_MS = 100

/** Works out when an entry is due. It throws for one that never would be. */
export function timetable({
  name,
  cron,
  every,
  timezone,
}: ScheduleEntry & { timezone: string }): (afterMs: number) => number {
  if ((cron === undefined) === (every === undefined))
    throw invalidSchedule(name, 'needs one timing', 'Give it either cron or every.')
  if (cron === undefined) {
    const ms = Math.round(parseDuration(every))
    if (ms < MIN_INTERVAL_MS)
      throw invalidSchedule(name, `runs every ${every}`, `Give ${MIN_INTERVAL_MS}ms or more.`)
    return (afterMs) => (Math.floor(afterMs / ms) + 1) * ms
  }
  try {
    const next = cronTimes(cron, timezone)
    if (Number.isFinite(next(Date.now()))) return next
  } catch (error) {
    const hint = "Give five fields, or six with seconds first, and a zone such as 'Europe/Berlin'."
    throw invalidSchedule(name, `is not valid: ${messageOf(error)}`, hint)
  }
  throw invalidSchedule(
    name,
    `never runs: "${cron}" names no day that will come`,
    'Correct the day or the month.',
  )
}

/**
 * When clocks change, a time of day runs once: a skipped one after the change, a repeated one the
 * first time. An expression for every hour follows real time, and so runs in the repeated hour too.
 */
function cronTimes(expression: string, timezone: string): (afterMs: number) => number {
  const format = new Intl.DateTimeFormat('en', { timeZone: timezone, timeZoneName: 'longOffset' })
  const offsetAt = (ms: number): number => {
    const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(format.format(ms)) ?? []
    return (sign === '-' ? -1 : 1) * (Number(hours) * HOUR_MS + Number(minutes) * 60_000)
  }
  // It is given wall-clock times as if they were UTC, so it meets no change of the clocks itself.
  const calendar = new Calendar(expression, { utcOffset: 0, mode: '5-or-6-parts' })
  const nextWall = (wall: number): number => calendar.nextRun(new Date(wall))?.getTime() ?? Infinity
  const everyHour = expression === '@hourly' || expression.trim().split(/\s+/).at(-4) === '*'
  const offsetsNear = (ms: number): [before: number, after: number] => [
    offsetAt(ms - 24 * HOUR_MS),
    offsetAt(ms + 24 * HOUR_MS),
  ]

  const instantsOf = (wall: number): number[] => {
    const offsets = offsetsNear(wall)
    const real = [...new Set(offsets)]
      .map((offset) => wall - offset)
      .filter((ms) => ms + offsetAt(ms) === wall)
    return everyHour ? real : [real[0] ?? wall - offsets[0]]
  }
  return (afterMs) => {
    const candidates = [...new Set(offsetsNear(afterMs))].map((offset) => {
      for (let wall = nextWall(afterMs + offset); Number.isFinite(wall); wall = nextWall(wall)) {
        const later = instantsOf(wall).find((ms) => ms > afterMs)
        if (later !== undefined) return later
      }
      return Infinity
    })
    return Math.min(...candidates)
  }
}
