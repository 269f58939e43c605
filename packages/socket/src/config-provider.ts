import { EntryPoints } from '@tenonjs/context'
import {
  Application,
  BeforeServerStart,
  BeforeShutdown,
  EventDispatcher,
  Server,
  ServiceProvider,
  TenonError,
  type ComponentConfig,
} from '@tenonjs/contracts'
import { socketShape, type SocketServerConfig } from './socket-config.js'
import { SocketServers, START, STOP } from './socket-servers.js'

class SocketProvider extends ServiceProvider {
  readonly #configs = Object.entries(
    this.config.get<Record<string, SocketServerConfig>>('socket.servers'),
  )

  check(): TenonError[] {
    const unfit = this.#configs.flatMap(([name, { handler }]) =>
      'message' in handler.prototype
        ? []
        : new TenonError(
            'TENON_INVALID_OPTIONS',
            `${handler.name}, the handler of socket.servers.${name}, has no message()`,
          ),
    )
    return [...unfit, ...this.container.problems(this.#configs.map(([, { handler }]) => handler))]
  }

  boot(): void {
    const { container } = this
    const [events, servers] = [container.get(EventDispatcher), container.get(SocketServers)]
    // An app may have no HTTP server.
    if (!container.has(Server))
      container.instance(Server, { start: async () => [], stop: async () => {} })
    const start = async (): Promise<void> => {
      for (const [name, config] of this.#configs) await servers[START](name, config, config.handler)
    }
    events.listen(BeforeServerStart, start, { name: 'SocketServers' })
    // As an entry point, it drains while the HTTP server does.
    const stop = (): void =>
      void container
        .get(EntryPoints)
        .run({ kind: 'shutdown', name: 'socket' }, () => servers[STOP]())
    events.listen(BeforeShutdown, stop, { name: 'SocketServers' })
  }
}

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [
      {
        provide: SocketServers,
        inject: [Application],
        useFactory: (container) => new SocketServers(container.get(Application)),
      },
    ],
    providers: [SocketProvider],
    socket: { servers: {} },
    configSchemas: { socket: socketShape },
  }
}
