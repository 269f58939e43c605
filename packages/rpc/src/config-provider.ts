import {
  BeforeServerStart,
  EventDispatcher,
  ServerStarted,
  ServiceProvider,
  TenonError,
  type ComponentConfig,
} from '@tenonjs/contracts'
import type { Discovery } from '@tenonjs/discovery'
import { SocketServers, type SocketLimits } from '@tenonjs/socket'
import { START } from '@tenonjs/socket/internal'
import { env } from '@tenonjs/support'
import { installHint, hasComponent } from '@tenonjs/support/component'
import { Client } from './client/client.js'
import { framerOf, type RpcProtocol } from './protocol.js'
import { rpcShape, type RpcClientConfig, type RpcConfig } from './rpc-config.js'
import { Messages } from './server/messages.js'
import { Services } from './server/services.js'

/** Closes the clients' connections when the app's services are disposed of. */
class Clients {
  readonly all: Client[] = []

  async dispose(): Promise<void> {
    await Promise.all(this.all.map((client) => client.close()))
  }
}

class RpcProvider extends ServiceProvider {
  readonly #clients = this.config.get<RpcClientConfig[]>('rpc.clients')
  readonly #hasDiscovery = hasComponent(this.config, 'discovery')
  readonly #hasHttp = hasComponent(this.config, 'server')
  readonly #services = new Services(this.app)
  readonly #protocols = new Set(this.#services.all.flatMap(({ protocols }) => protocols))
  #discovery: Discovery | undefined

  async register(): Promise<void> {
    if (this.#hasHttp && this.#protocols.has('jsonrpc-http'))
      (await import('./server/http-route.js')).addHttpRoute(
        this.app,
        new Messages('jsonrpc-http', this.#services, this.app),
      )
    for (const config of this.#clients) {
      const { provide, name = provide.name, protocol = 'jsonrpc-http', nodes } = config
      const discovered = async (): ReturnType<Discovery['nodes']> =>
        (await this.#discovery!.nodes(name)).filter(
          ({ metadata }) => (metadata?.protocol ?? protocol) === protocol,
        )
      const client = new Client(config, nodes ? () => nodes : discovered)
      this.container.get(Clients).all.push(client)
      this.container.instance(provide, client.proxy())
    }
  }

  check(): TenonError[] {
    const missing = (what: string, name: string): TenonError =>
      new TenonError('TENON_PACKAGE_MISSING', `${what} needs @tenonjs/${name}`, {
        hint: installHint(`@tenonjs/${name}`),
      })
    return [
      ...this.#services.problems,
      ...this.container.problems(this.#services.all.map(({ target }) => target)),
      ...(this.#protocols.has('jsonrpc-http') && !this.#hasHttp
        ? [missing('jsonrpc-http', 'http-server')]
        : []),
      ...this.#clients
        .filter(({ nodes }) => !nodes && !this.#hasDiscovery)
        .map(({ provide }) => missing(`with no nodes, the client ${provide.name}`, 'discovery')),
    ]
  }

  async boot(): Promise<void> {
    if (this.#hasDiscovery)
      this.#discovery = await this.container.getAsync(
        (await import('@tenonjs/discovery')).Discovery,
      )
    const events = this.container.get(EventDispatcher)
    events.listen(BeforeServerStart, () => this.#listen(), { name: 'RPC servers' })
    events.listen(ServerStarted, (event) => this.#announce(event), { name: 'RPC services' })
  }

  async #listen(): Promise<void> {
    for (const protocol of this.#protocols) {
      if (protocol === 'jsonrpc-http') continue
      const limits = this.config.get<SocketLimits & { port: number }>(`rpc.servers.${protocol}`)
      const handler = new Messages(protocol, this.#services, this.app)
      await this.container
        .get(SocketServers)
        [START](protocol, { concurrency: 1000, ...limits, framer: framerOf(protocol) }, handler)
    }
  }

  async #announce({ addresses }: ServerStarted): Promise<void> {
    const addressOf = (protocol: RpcProtocol): { host: string; port: number } =>
      protocol === 'jsonrpc-http'
        ? addresses.find(({ name }) => name === this.config.get('rpc.http.server'))!
        : this.container.get(SocketServers).address(protocol)!
    for (const { name, protocols } of this.#services.all) {
      for (const protocol of protocols) {
        const { host, port } = addressOf(protocol)
        await this.#discovery?.register(name, { host, port, metadata: { protocol } })
      }
    }
  }
}

export function ConfigProvider(): ComponentConfig {
  const host = env('RPC_HOST', '127.0.0.1')
  return {
    dependencies: [{ provide: Clients, useClass: Clients }],
    providers: [RpcProvider],
    rpc: {
      http: { path: '/rpc', server: 'http', middleware: [] },
      servers: {
        jsonrpc: { host, port: 9503 },
        'jsonrpc-tcp-length-check': { host, port: 9504 },
        multiplex: { host, port: 9505 },
      },
      maxBatch: 100,
      clients: [],
    } satisfies Required<RpcConfig>,
    configSchemas: { rpc: rpcShape },
  }
}
