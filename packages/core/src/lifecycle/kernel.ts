import { EntryPoints } from '@tenonjs/context'
import {
  Application,
  BeforeServerStart,
  BeforeShutdown,
  BootApplication,
  BootWarnings,
  Config,
  EventDispatcher,
  messageOf,
  Server,
  ServerStarted,
  TenonError,
  WorkerBus,
  type AppPaths,
  type AspectClass,
  type Binding,
  type ProviderInfo,
  type ScannedClass,
  type ServerAddress,
  type ServiceProviderClass,
} from '@tenonjs/contracts'
import { parseDuration, withDeadline, type Duration } from '@tenonjs/support'
import { throwProblems } from '../config/check-config.js'
import type { ConfigRepository } from '../config/config-repository.js'
import { runAsApp, markOpen, type AppEnvironment } from '../environment/current-app.js'
import { AppModules, type Module } from '../modules/app-modules.js'
import { aspectClasses, scanClasses, standaloneServices } from '../modules/scan-classes.js'
import { AppContainer } from './app-container.js'
import { collectCommands, type AppCommand } from './collect-commands.js'
import { ProviderRegistry } from './provider-registry.js'
import { appWarnings } from './warnings.js'
import { RelayedWorkerBus } from './worker-bus.js'

/** The application. Its boot is three methods, so that tools can stop after `load` or `check`. */
export class Kernel extends Application {
  readonly #warnings = new BootWarnings()
  readonly container = new AppContainer(this.#warnings)
  readonly config: ConfigRepository
  readonly paths: AppPaths
  classes: readonly ScannedClass[] = []
  commands: readonly AppCommand[] = []
  readonly workerBus = new RelayedWorkerBus(this.container)
  readonly #entryPoints = new EntryPoints(this.container)
  readonly #environment: AppEnvironment
  readonly #modules: AppModules
  readonly #providers = new ProviderRegistry(this, this.container, this.#warnings)
  readonly #problems: TenonError[] = []
  readonly #markClosed: () => void
  #booted = false
  #starting: Promise<readonly ServerAddress[]> | undefined
  #listening: Promise<unknown> | undefined
  #closing: Promise<void> | undefined

  constructor(paths: AppPaths, config: ConfigRepository, environment: AppEnvironment) {
    super()
    this.paths = paths
    this.config = config
    this.#modules = new AppModules(paths)
    this.#environment = Object.assign(environment, { container: this.container })
    this.#markClosed = markOpen(environment)
  }

  get isBooted(): boolean {
    return this.#booted
  }

  /** Binds, scans, and runs every service provider's `register()`. */
  load(): Promise<void> {
    return runAsApp(this.#environment, async () => {
      const { container, config } = this
      container
        .instance(Application, this)
        .instance(Config, config)
        .instance(BootWarnings, this.#warnings)
        .instance(EntryPoints, this.#entryPoints)
        .instance(WorkerBus, this.workerBus)
      this.#problems.push(...container.defineAll(config.entries<Binding>('dependencies')))
      this.classes = await scanClasses(config, this.#modules)

      this.#addAspects()
      const { commands, problems } = collectCommands(config, this.classes)
      this.commands = commands
      this.#problems.push(...problems)

      await this.#providers.addFrom(config)
    })
  }

  /** Throws every wiring mistake at once, together with `others`. Opens no port or connection. */
  check(others: readonly TenonError[] = []): Promise<void> {
    return runAsApp(this.#environment, async () => {
      for (const warning of appWarnings(this)) this.#warnings.add(warning)
      const handlers = this.commands
        .map(({ handler }) => handler)
        .filter((one) => typeof one === 'function')
      throwProblems([
        ...this.#problems,
        ...others,
        ...(await this.#providers.problems()),
        ...this.container.problems([...handlers, ...standaloneServices(this.classes)]),
        ...this.container.problems(),
      ])
    })
  }

  async boot(): Promise<void> {
    await this.check()
    await runAsApp(this.#environment, async () => {
      await this.#buildAsyncSingletons()
      await this.#providers.bootAll()
      await this.#buildAsyncSingletons()
      await this.#dispatch(new BootApplication(this))
      this.#booted = true
    })
  }

  async register(
    provider: ServiceProviderClass,
    options: { force?: boolean } | boolean = {},
  ): Promise<void> {
    const force = typeof options === 'boolean' ? options : options.force
    await runAsApp(this.#environment, async () => {
      // A provider that another one registers inherits its precedence.
      await this.#providers.add(provider, this.container.registering ?? 'file', force)
      if (this.#booted) await this.#buildAsyncSingletons()
    })
  }

  isRegistered(provider: ServiceProviderClass | string): boolean {
    return this.#providers.has(provider)
  }

  providers(): ProviderInfo[] {
    return this.#providers.list()
  }

  async import(path: string): Promise<Module | undefined> {
    const file = this.#modules.find(path)
    return file === undefined
      ? undefined
      : runAsApp(this.#environment, () => this.#modules.import(file))
  }

  start(): Promise<readonly ServerAddress[]> {
    if (this.#closing) return Promise.reject(closedError())
    this.#starting ??= runAsApp(this.#environment, async () => {
      if (!this.container.has(Server)) {
        throw new TenonError('TENON_NO_SERVER', 'this app has no server to start', {
          hint: 'Run `tenon add http-server`.',
        })
      }
      await this.#dispatch(new BeforeServerStart(this))
      const server = await this.container.getAsync(Server)
      if (this.#closing) throw closedError()
      const addresses = await (this.#listening = server.start())
      await this.#dispatch(new ServerStarted(this, addresses))
      return addresses
    })
    return this.#starting
  }

  close(): Promise<void> {
    this.#closing ??= runAsApp(this.#environment, async () => {
      await this.#listening?.catch(() => {})
      await runEach([
        () => this.#booted && this.#dispatch(new BeforeShutdown(this)),
        () => this.#entryPoints.abort(),
        () => this.container.isResolved(Server) && this.container.get(Server).stop(),
        () => this.workerBus.close(),
        () => this.#finishEntryPoints(),
        () => this.#withTimeout('disposing the services', this.container.dispose()),
        this.#markClosed,
      ])
    })
    return this.#closing
  }

  #buildAsyncSingletons(): Promise<void> {
    return this.#withTimeout('building the async singletons', this.container.prepare())
  }

  #finishEntryPoints(): Promise<void> {
    const names = this.#entryPoints.running.map(({ kind, name }) => `${kind} ${name}`)
    return this.#withTimeout(
      `finishing ${[...new Set(names)].join(', ')}`,
      this.#entryPoints.close(),
    )
  }

  #addAspects(): void {
    const listed = this.config.get<AspectClass[]>('aspects', [])
    for (const aspect of [...listed, ...aspectClasses(this.classes)]) {
      try {
        this.container.addAspect(aspect as AspectClass)
      } catch (error) {
        if (!(error instanceof TenonError)) throw error
        this.#problems.push(error)
      }
    }
  }

  async #dispatch(event: object): Promise<void> {
    const dispatched = this.container.get(EventDispatcher).dispatch(event)
    await this.#withTimeout(`a listener of ${event.constructor.name}`, dispatched)
  }

  #withTimeout<T>(what: string, work: Promise<T>): Promise<T> {
    const limit = this.config.get<Duration>('lifecycle.timeout')
    return withDeadline(
      work,
      parseDuration(limit),
      () =>
        new TenonError('TENON_LIFECYCLE_TIMEOUT', `${what} took longer than ${limit}`, {
          hint: 'Find what it waits for, or raise lifecycle.timeout.',
        }),
    )
  }
}

function closedError(): TenonError {
  return new TenonError('TENON_APP_CLOSED', 'cannot start an application that is closed', {
    hint: 'Make another with createApp().',
  })
}

/** Runs every step of a shutdown, even after one fails, and then throws what went wrong. */
async function runEach(steps: readonly (() => unknown)[]): Promise<void> {
  const errors: unknown[] = []
  for (const step of steps) {
    try {
      await step()
    } catch (error) {
      errors.push(error)
    }
  }
  if (errors.length === 0) return
  if (errors.length === 1 && errors[0] instanceof TenonError) throw errors[0]
  throw new TenonError('TENON_CLOSE_FAILED', 'the application did not close cleanly', {
    details: errors.map(messageOf),
    cause: errors.length === 1 ? errors[0] : new AggregateError(errors),
  })
}
