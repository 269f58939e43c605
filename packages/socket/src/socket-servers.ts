import { Context, EntryPoints } from '@tenonjs/context'
import {
  Logger,
  markAbstract,
  messageOf,
  TenonError,
  type Application,
  type Class,
} from '@tenonjs/contracts'
import type { Listener, ListenerConfig, ServerHost } from './listener.js'
import type { TcpHandler } from './socket-config.js'
import { listenTcp } from './tcp-server.js'
import { listenUdp } from './udp-server.js'

export const START: unique symbol = Symbol('start')
export const STOP: unique symbol = Symbol('stop')

/** The app's TCP and UDP servers. */
export class SocketServers {
  readonly #app: Application
  readonly #listeners = new Map<string, Listener>()

  /** @internal */
  constructor(app: Application) {
    this.#app = app
  }

  /** Where a server listens, once the app has started. */
  address(name: string): { host: string; port: number } | undefined {
    const address = this.#listeners.get(name)?.address
    return address && { host: address.address, port: address.port }
  }

  /** @param handler A class runs as an entry point. An object makes contexts for its work itself. */
  async [START](
    name: string,
    config: ListenerConfig,
    handler: Class<object> | TcpHandler,
  ): Promise<void> {
    const { container } = this.#app
    const [entryPoints, logger] = [
      container.get(EntryPoints),
      container.get(Logger).child({ server: name }),
    ]
    const { protocol = 'tcp' } = config
    const host: ServerHost<never> = {
      logger,
      async run(event, work) {
        try {
          if (typeof handler !== 'function') await work(handler as never)
          else
            await entryPoints.run({ kind: protocol, name: `${event} ${name}` }, async () =>
              work((await container.getAsync(handler)) as never),
            )
          return true
        } catch (error) {
          logger.error(`A handler's ${event}() failed`, { error })
          return false
        }
      },
    }
    try {
      this.#listeners.set(
        name,
        await Context.detach(() =>
          protocol === 'udp' ? listenUdp(config, host) : listenTcp(config, host),
        ),
      )
    } catch (cause) {
      await this[STOP]()
      throw new TenonError(
        'TENON_LISTEN_FAILED',
        `the server ${name} cannot listen: ${messageOf(cause)}`,
        { cause, hint: 'Give it another port or host.' },
      )
    }
    const { host: address, port } = this.address(name)!
    logger.info(`Serving ${name} on ${protocol}://${address}:${port}`)
  }

  async [STOP](): Promise<void> {
    const listeners = [...this.#listeners.values()]
    this.#listeners.clear()
    await Promise.all(listeners.map((listener) => listener.close()))
  }
}

markAbstract(SocketServers)
