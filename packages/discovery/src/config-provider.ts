import {
  Application,
  BeforeShutdown,
  EventDispatcher,
  ServerStarted,
  ServiceProvider,
  TenonError,
  type ComponentConfig,
} from '@tenonjs/contracts'
import { env } from '@tenonjs/support'
import { discoveryShape, type DiscoveryConfig } from './discovery-config.js'
import { Discovery, LEAVE, openDriver } from './discovery.js'

class DiscoveryProvider extends ServiceProvider {
  readonly #services = Object.entries(this.config.get<Record<string, string>>('discovery.services'))

  check(): TenonError[] {
    return this.#services
      .filter(([, server]) => !this.config.get(`server.servers.${server}`))
      .map(
        ([service, server]) =>
          new TenonError(
            'TENON_UNKNOWN_SERVER',
            `discovery.services.${service} names the server "${server}", which there is not`,
          ),
      )
  }

  async boot(): Promise<void> {
    const [discovery, events] = [
      await this.container.getAsync(Discovery),
      this.container.get(EventDispatcher),
    ]
    const register = ({ addresses }: ServerStarted): Promise<unknown> =>
      Promise.all(
        this.#services.map(([service, server]) => {
          const { host, port } = addresses.find(({ name }) => name === server)!
          return discovery.register(service, { host, port })
        }),
      )
    events.listen(ServerStarted, register, { name: 'Discovery' })
    // Before any server begins to drain.
    events.listen(BeforeShutdown, () => discovery[LEAVE](), { name: 'Discovery', priority: 1000 })
  }
}

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [
      {
        provide: Discovery,
        inject: [Application],
        useFactory: async (container) =>
          new Discovery(container.get(Application), await openDriver(container.get(Application))),
      },
    ],
    providers: [DiscoveryProvider],
    discovery: {
      driver: env('DISCOVERY_DRIVER', 'static'),
      url: env('DISCOVERY_URL') || undefined,
      username: env('DISCOVERY_USERNAME'),
      password: env('DISCOVERY_PASSWORD'),
      host: env('DISCOVERY_HOST') || undefined,
      nodes: {},
      services: {},
      heartbeat: '5s',
      refresh: '1s',
      leaveDelay: '1s',
      timeout: '3s',
    } satisfies DiscoveryConfig,
    configSchemas: { discovery: discoveryShape },
  }
}
