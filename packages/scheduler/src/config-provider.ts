import {
  BeforeShutdown,
  EventDispatcher,
  Logger,
  ServerStarted,
  ServiceProvider,
  TenonError,
  WorkerStarted,
  type ComponentConfig,
} from '@tenonjs/contracts'
import { env } from '@tenonjs/support'
import { workerCount } from '@tenonjs/support/component'
import { commands } from './commands.js'
import { declaredEntries, invalidSchedule, timetable, type ScheduleEntry } from './schedule.js'
import {
  chosenDriver,
  DEFAULTS,
  openStore,
  schedulerShape,
  type SchedulerSettings,
} from './scheduler-config.js'
import { Scheduler } from './scheduler.js'

/** Checks the schedules, and runs them for as long as the app serves. */
class SchedulerProvider extends ServiceProvider {
  readonly #settings = this.config.get<SchedulerSettings>('scheduler')
  readonly #declared = declaredEntries(this.app.classes)
  readonly #entries: readonly ScheduleEntry[] = [...this.#declared, ...this.#settings.schedules]

  register(): void {
    this.container.singleton(Scheduler, async (container) => {
      return new Scheduler(
        this.#entries,
        await openStore(chosenDriver(this.config), container),
        this.#settings,
        container,
      )
    })
  }

  check(): TenonError[] {
    const problems = this.container.problems(this.#declared.map(({ target }) => target))
    for (const entry of this.#entries) {
      try {
        if (this.#entries.find(({ name }) => name === entry.name) !== entry)
          throw invalidSchedule(entry.name, 'is declared twice', 'Give each a name of its own.')
        timetable({ ...entry, timezone: entry.timezone ?? this.#settings.timezone })
      } catch (error) {
        if (!(error instanceof TenonError)) throw error
        problems.push(error)
      }
    }
    return problems
  }

  boot(): void {
    const scheduler = this.container.get(Scheduler)
    const events = this.container.get(EventDispatcher)
    const name = 'Scheduler'
    events.listen(BeforeShutdown, () => scheduler.stop(), { name })
    if (
      this.#entries.length === 0 ||
      !(this.#settings.embedded ?? this.config.get('queue.embedded', true))
    )
      return
    if (chosenDriver(this.config) !== 'file')
      return void events.listen(ServerStarted, () => scheduler.start(), { name })

    const startAlone = (): void => {
      const message =
        'With no database or Redis, schedules run in one worker, and every machine runs its own'
      this.container.get(Logger).warn(message)
      scheduler.start()
    }
    if (workerCount(this.config) === 1) events.listen(ServerStarted, startAlone, { name })
    else events.listen(WorkerStarted, ({ index }) => index === 0 && startAlone(), { name })
  }
}

export function ConfigProvider(): ComponentConfig {
  return {
    providers: [SchedulerProvider],
    commands,
    scheduler: { ...DEFAULTS, driver: env('SCHEDULER_DRIVER', 'auto') },
    configSchemas: { scheduler: schedulerShape },
    publish: [
      {
        id: 'config',
        description: 'Scheduler settings',
        source: new URL('../publish/scheduler.ts', import.meta.url),
        destination: 'config/autoload/scheduler.ts',
      },
    ],
  }
}
