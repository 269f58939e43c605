import { Aspect } from '@tenonjs/container'
import { EntryPoints } from '@tenonjs/context'
import {
  Application,
  BeforeServerStart,
  BeforeShutdown,
  BootApplication,
  BootWarnings,
  Config,
  EventDispatcher,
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
import type { ConfigRepository } from '../config/config-repository.js'
import { asApp, markOpen, type AppIdentity } from '../environment/current-app.js'
import { AppModules, type Module } from '../modules/app-modules.js'
import { scanClasses } from '../modules/scan-classes.js'
import { annotated, standaloneServices } from './annotated-classes.js'
import { AppContainer } from './app-container.js'
import { collectCommands, type AppCommand } from './collect-commands.js'
import { runEach, throwProblems } from './problems.js'
import { ProviderRegistry } from './provider-registry.js'
import { RelayedWorkerBus } from './worker-bus.js'

/** An application, with the steps of its boot apart so that tools can stop between them. */
export class Kernel extends Application {
  readonly container = new AppContainer()
  readonly config: ConfigRepository
  readonly paths: AppPaths
  classes: readonly ScannedClass[] = []
  commands: readonly AppCommand[] = []
  readonly workerBus = new RelayedWorkerBus(this.container)
  readonly #entryPoints = new EntryPoints(this.container)
  readonly #identity: AppIdentity
  readonly #modules: AppModules
  readonly #providers = new ProviderRegistry(this, this.container)
  readonly #problems: TenonError[] = []
  readonly #markClosed: () => void
  #booted = false
  #starting: Promise<readonly ServerAddress[]> | undefined
  #listening: Promise<unknown> | undefined
  #closing: Promise<void> | undefined

  constructor(paths: AppPaths, config: ConfigRepository, identity: AppIdentity) {
    super()
    this.paths = paths
    this.config = config
    this.#modules = new AppModules(paths)
    this.#identity = Object.assign(identity, { container: this.container })
    this.#markClosed = markOpen(identity)
  }

  get isBooted(): boolean {
    return this.#booted
  }

  /** Binds, scans, and runs every service provider's `register()`. */
  load(): Promise<void> {
    return asApp(this.#identity, async () => {
      const { container, config } = this
      container
        .instance(Application, this)
        .instance(Config, config)
        .instance(BootWarnings, new BootWarnings())
        .instance(EntryPoints, this.#entryPoints)
        .instance(WorkerBus, this.workerBus)
      this.#problems.push(...container.defineAll(config.entries<Binding>('dependencies')))
      this.classes = await scanClasses(config, this.#modules)

      this.#addAspects()
      const { commands, problems } = collectCommands(config, this.classes)
      this.commands = commands
      this.#problems.push(...problems)

      for (const { item, layer } of config.entries<ServiceProviderClass>('providers')) {
        await this.#providers.add(item, layer.kind === 'component' ? 'component' : 'file')
      }
    })
  }

  /** Throws every wiring mistake at once, `others` among them. Opens no port or connection. */
  check(others: readonly TenonError[] = []): Promise<void> {
    return asApp(this.#identity, async () => {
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
    await asApp(this.#identity, async () => {
      await this.#inTime('building the async singletons', this.container.prepare())
      await this.#providers.bootAll()
      await this.#inTime('building the async singletons', this.container.prepare())
      await this.#announce(new BootApplication(this))
      this.#booted = true
    })
  }

  async register(provider: ServiceProviderClass, options: { force?: boolean } = {}): Promise<void> {
    await asApp(this.#identity, async () => {
      // A provider that a component's provider brings in is the component's too.
      await this.#providers.add(provider, this.container.registering ?? 'file', options.force)
      if (this.#booted)
        await this.#inTime('building the async singletons', this.container.prepare())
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
    return file === undefined ? undefined : asApp(this.#identity, () => this.#modules.import(file))
  }

  start(): Promise<readonly ServerAddress[]> {
    if (this.#closing) return Promise.reject(closed())
    this.#starting ??= asApp(this.#identity, async () => {
      if (!this.container.has(Server)) {
        throw new TenonError('TENON_NO_SERVER', 'this app has no server to start', {
          hint: 'Run `npm install @tenonjs/http-server`.',
        })
      }
      await this.#announce(new BeforeServerStart(this))
      const server = await this.container.getAsync(Server)
      if (this.#closing) throw closed()
      const addresses = await (this.#listening = server.start())
      await this.#announce(new ServerStarted(this, addresses))
      return addresses
    })
    return this.#starting
  }

  close(): Promise<void> {
    this.#closing ??= asApp(this.#identity, async () => {
      await this.#listening?.catch(() => {})
      await runEach([
        () => this.#booted && this.#announce(new BeforeShutdown(this)),
        () => this.#entryPoints.abort(),
        () => this.container.isResolved(Server) && this.container.get(Server).stop(),
        () => this.workerBus.close(),
        () => this.#finishEntryPoints(),
        () => this.#inTime('disposing the services', this.container.dispose()),
        this.#markClosed,
      ])
    })
    return this.#closing
  }

  #finishEntryPoints(): Promise<void> {
    const names = this.#entryPoints.running.map(({ kind, name }) => `${kind} ${name}`)
    return this.#inTime(`finishing ${[...new Set(names)].join(', ')}`, this.#entryPoints.close())
  }

  #addAspects(): void {
    const listed = this.config.get<AspectClass[]>('aspects', [])
    for (const aspect of [...listed, ...annotated(this.classes, Aspect)]) {
      try {
        this.container.addAspect(aspect as AspectClass)
      } catch (error) {
        if (!(error instanceof TenonError)) throw error
        this.#problems.push(error)
      }
    }
  }

  async #announce(event: object): Promise<void> {
    const dispatch = this.container.get(EventDispatcher).dispatch(event)
    await this.#inTime(`a listener of ${event.constructor.name}`, dispatch)
  }

  #inTime<T>(what: string, work: Promise<T>): Promise<T> {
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

function closed(): TenonError {
  return new TenonError('TENON_APP_CLOSED', 'cannot start an application that is closed', {
    hint: 'Make another with createApp().',
  })
}
