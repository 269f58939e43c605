import { EntryPoints } from '@tenonjs/context'
import {
  Application,
  BeforeShutdown,
  EventDispatcher,
  ServiceProvider,
  TenonError,
  type ComponentConfig,
} from '@tenonjs/contracts'
import { TakesUpgrades } from '@tenonjs/http-server/internal'
import { env } from '@tenonjs/support'
import { installHint, hasComponent } from '@tenonjs/support/component'
import { Broadcaster } from './broadcaster.js'
import { Rooms } from './rooms.js'
import { SocketRoutes } from './socket-routes.js'
import { webSocketShape, type WebSocketConfig } from './websocket-config.js'

class WebSocketProvider extends ServiceProvider {
  #routes!: SocketRoutes

  register(): void {
    this.#routes = new SocketRoutes(this.app)
    if (this.#routes.handlers.length > 0) this.container.instance(TakesUpgrades, true)
  }

  check(): TenonError[] {
    const { handlers } = this.#routes
    const idle = handlers.filter(
      ({ prototype }) => !['open', 'message'].some((method) => method in prototype),
    )
    const problems = idle.map(
      ({ name }) =>
        new TenonError(
          'TENON_INVALID_OPTIONS',
          `${name} has @WebSocket, but neither open() nor message()`,
        ),
    )
    if (
      this.config.get('websocket.broadcast.driver') === 'redis' &&
      !hasComponent(this.config, 'redis')
    )
      problems.push(
        new TenonError(
          'TENON_PACKAGE_MISSING',
          'the redis driver of broadcasts needs @tenonjs/redis',
          { hint: installHint('@tenonjs/redis') },
        ),
      )
    return [...problems, ...this.container.problems(handlers)]
  }

  boot(): void {
    const close = (): void =>
      void this.container
        .get(EntryPoints)
        .run({ kind: 'shutdown', name: 'websocket' }, () => this.#routes.close())
    this.container.get(EventDispatcher).listen(BeforeShutdown, close, { name: 'WebSockets' })
  }
}

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [
      { provide: Rooms, useClass: Rooms },
      {
        provide: Broadcaster,
        inject: [Application, Rooms],
        useFactory: (container) =>
          new Broadcaster(container.get(Application), container.get(Rooms)),
      },
    ],
    providers: [WebSocketProvider],
    websocket: {
      maxMessageSize: '1mb',
      maxMessagesPerSecond: 100,
      maxUnsent: '4mb',
      maxRooms: 100,
      maxConnections: 50_000,
      heartbeat: '30s',
      origins: [],
      broadcast: { driver: env('BROADCAST_DRIVER', 'workers'), channel: 'tenon:broadcast' },
    } satisfies Required<WebSocketConfig>,
    configSchemas: { websocket: webSocketShape },
  }
}
