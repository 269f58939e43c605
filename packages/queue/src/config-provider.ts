import { EntryPoints } from '@tenonjs/context'
import {
  Application,
  BeforeShutdown,
  Config,
  EventDispatcher,
  ServerStarted,
  ServiceProvider,
  TenonError,
  type ComponentConfig,
} from '@tenonjs/contracts'
import { DatabaseManager } from '@tenonjs/database'
import { env } from '@tenonjs/support'
import { resolvePeer } from '@tenonjs/support/component'
import { commands } from './commands.js'
import { JobRegistry } from './job-registry.js'
import type { JobClass } from './job.js'
import { DEFAULTS, queueShape, type QueueSettings } from './queue-config.js'
import { QueueStore, REDIS_PEERS } from './queue-store.js'
import { QueueWorker } from './queue-worker.js'
import { Queue, StoredQueue } from './queue.js'

/** Checks the jobs, attaches queued listeners, and runs the worker for as long as the app serves. */
class QueueProvider extends ServiceProvider {
  check(): TenonError[] {
    const { container } = this
    try {
      const { settings } = container.get(QueueStore)
      if (settings.driver === 'redis')
        for (const peer of REDIS_PEERS) resolvePeer(peer, [import.meta.url])
      const registry = container.get(JobRegistry)
      return [
        ...registry.problems(),
        ...container.problems(registry.jobs.map(({ target }) => target)),
      ]
    } catch (error) {
      if (error instanceof TenonError) return [error]
      throw error
    }
  }

  boot(): void {
    const { container } = this
    const events = container.get(EventDispatcher)
    for (const { target, on = [] } of container.get(JobRegistry).jobs) {
      const dispatch = (event: object): unknown =>
        container.get(Queue).dispatch(target as JobClass<object>, event)
      if (on.length > 0) events.listen(on, dispatch, { name: `${target.name} (queued)` })
    }
    events.listen(
      ServerStarted,
      () => this.config.get('queue.embedded') && container.get(QueueWorker).start(),
      { name: 'QueueWorker' },
    )
    // As an entry point, the app waits for it while the server drains too.
    const stop = (): void => {
      if (!container.isResolved(QueueWorker)) return
      void container
        .get(EntryPoints)
        .run({ kind: 'shutdown', name: 'queue' }, () => container.get(QueueWorker).stop())
    }
    events.listen(BeforeShutdown, stop, { name: 'QueueWorker' })
  }
}

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [
      {
        provide: JobRegistry,
        inject: [Config, Application],
        useFactory: (container) =>
          new JobRegistry(container.get(Config).get('queue'), container.get(Application).classes),
      },
      {
        provide: QueueStore,
        inject: [Config, DatabaseManager],
        useFactory: (container) =>
          new QueueStore(container.get(Config).get<QueueSettings>('queue'), container),
      },
      { provide: Queue, useClass: StoredQueue, inject: [JobRegistry, QueueStore] },
      {
        provide: QueueWorker,
        inject: [JobRegistry, QueueStore],
        useFactory: (container) => new QueueWorker(container),
      },
    ],
    providers: [QueueProvider],
    commands,
    queue: {
      ...DEFAULTS,
      driver: env('QUEUE_DRIVER', 'database'),
      embedded: env('QUEUE_EMBEDDED', true),
    },
    configSchemas: { queue: queueShape },
    publish: [
      {
        id: 'config',
        description: 'Queue settings',
        source: new URL('../publish/queue.ts', import.meta.url),
        destination: 'config/autoload/queue.ts',
      },
    ],
  }
}
