import { EntryPoints } from '@tenonjs/context'
import {
  BeforeShutdown,
  classAnnotations,
  EventDispatcher,
  Server,
  ServerStarted,
  ServiceProvider,
  TenonError,
  type ComponentConfig,
  type HealthCheck,
} from '@tenonjs/contracts'
import { env } from '@tenonjs/support'
import { Connection } from './connection.js'
import { ConsumerRunner } from './consumer-runner.js'
import { Consumer } from './consumer.js'
import { natsShape, type NatsConfig } from './nats-config.js'
import { Nats } from './nats.js'

class NatsHealthCheck implements HealthCheck {
  static readonly inject = [Connection]

  constructor(private readonly connection: Connection) {}

  check(): Promise<void> {
    return this.connection.flush()
  }
}

class NatsProvider extends ServiceProvider {
  readonly #consumers = this.app.classes.flatMap(({ target }) =>
    classAnnotations(target, Consumer).map((options) => ({ target, options })),
  )

  check(): TenonError[] {
    const problems = this.#consumers.flatMap(
      ({ target, options: { stream, queue, attempts, backoff } }) => {
        const problem =
          (!('handle' in target.prototype) && 'has no handle()') ||
          (stream && queue === false && 'reads a stream, which needs a queue') ||
          (!stream &&
            (attempts ?? backoff) !== undefined &&
            'has attempts or a backoff, which need a stream')
        return problem
          ? new TenonError('TENON_INVALID_OPTIONS', `the consumer ${target.name} ${problem}`)
          : []
      },
    )
    return [...problems, ...this.container.problems(this.#consumers.map(({ target }) => target))]
  }

  boot(): void {
    const { container } = this
    if (this.#consumers.length === 0) return
    // An app may have no HTTP server.
    if (!container.has(Server))
      container.instance(Server, { start: async () => [], stop: async () => {} })
    let runners: ConsumerRunner[] = []
    const start = (): Promise<unknown> => {
      runners = this.#consumers.map(
        ({ target, options }) => new ConsumerRunner(target, options, container),
      )
      return Promise.all(runners.map(({ started }) => started))
    }
    const stop = (): void =>
      void container
        .get(EntryPoints)
        .run({ kind: 'shutdown', name: 'nats' }, () =>
          Promise.all(runners.map((runner) => runner.stop())),
        )
    container.get(EventDispatcher).listen(ServerStarted, start, { name: 'NATS consumers' })
    container.get(EventDispatcher).listen(BeforeShutdown, stop, { name: 'NATS consumers' })
  }
}

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [
      { provide: Connection, useClass: Connection, inject: [{ config: 'nats' }] },
      {
        provide: Nats,
        inject: [Connection],
        useFactory: (container) => new Nats(container.get(Connection)),
      },
    ],
    providers: [NatsProvider],
    health: { checks: { nats: NatsHealthCheck } },
    nats: {
      url: env('NATS_URL', 'nats://127.0.0.1:4222'),
      timeout: '5s',
      streams: {},
    } satisfies NatsConfig,
    configSchemas: { nats: natsShape },
  }
}
