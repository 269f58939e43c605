import { networkInterfaces } from 'node:os'
import { setTimeout as sleep } from 'node:timers/promises'
import { Context } from '@tenonjs/context'
import { Logger, markAbstract, TenonError, WorkerBus, type Application } from '@tenonjs/contracts'
import { parseDuration } from '@tenonjs/support'
import { createDriver, findDriver, OutageLog } from '@tenonjs/support/component'
import type { DiscoveryConfig } from './discovery-config.js'
import type { DiscoveryDriver, Registration, ServiceNode } from './driver.js'
import { etcdDriver } from './etcd-driver.js'
import { nacosDriver } from './nacos-driver.js'

const LEFT_CHANNEL = 'tenon:discovery'
const MAX_SERVICES = 1000

export const LEAVE: unique symbol = Symbol('leave')

export async function openDriver({ config, container }: Application): Promise<DiscoveryDriver> {
  const {
    driver,
    drivers,
    nodes = {},
    url,
    username,
    password,
    namespace,
    group,
    heartbeat,
    timeout,
  } = config.get<DiscoveryConfig>('discovery')
  const custom = findDriver(driver!, {
    kind: 'discovery',
    setting: 'discovery.driver',
    builtIn: ['static', 'etcd', 'nacos'],
    custom: drivers,
  })
  if (custom) return createDriver(custom, container)
  if (driver === 'static') {
    const nothing = async (): Promise<void> => {}
    return {
      register: () => ({ heartbeat: nothing, deregister: nothing }),
      nodes: async (name) => (Object.hasOwn(nodes, name) ? [...nodes[name]!] : []),
    }
  }
  if (!url)
    throw new TenonError('TENON_INVALID_OPTIONS', `the ${driver} driver has no URL`, {
      hint: 'Set DISCOVERY_URL.',
    })
  const ttlSeconds = Math.ceil((parseDuration(heartbeat!) * 3) / 1000)
  const options = {
    url: url.replace(/\/$/, ''),
    username,
    password,
    namespace,
    group,
    ttlSeconds,
    timeoutMs: parseDuration(timeout!),
  }
  return driver === 'etcd' ? etcdDriver(options) : nacosDriver(options)
}

function reachable(host: string): string {
  if (host !== '0.0.0.0' && host !== '::') return host
  return (
    Object.values(networkInterfaces())
      .flat()
      .find((one) => one?.family === 'IPv4' && !one.internal)?.address ?? '127.0.0.1'
  )
}

/** Registers this app's services, and finds those of others. */
export class Discovery {
  readonly #driver: DiscoveryDriver
  readonly #settings: DiscoveryConfig
  readonly #bus: WorkerBus
  readonly #outage: OutageLog
  readonly #registrations: Registration[] = []
  readonly #known = new Map<string, { nodes: Promise<readonly ServiceNode[]>; checkedAt: number }>()
  #timer: NodeJS.Timeout | undefined
  #beating: Promise<unknown> | undefined
  #hasLeft = false

  /** @internal */
  constructor({ config, container }: Application, driver: DiscoveryDriver) {
    this.#driver = driver
    this.#settings = config.get('discovery')
    this.#bus = container.get(WorkerBus)
    this.#outage = new OutageLog(container.get(Logger), 'The service registry')
    // In a registry that knows a node by its address, a worker that leaves takes its siblings along.
    this.#bus.subscribe(LEFT_CHANNEL, () => this.#beat())
  }

  /** Keeps a node registered until the app stops. If the registry is down, it keeps trying. */
  async register(service: string, node: ServiceNode): Promise<void> {
    const registration = this.#driver.register(service, {
      ...node,
      host: this.#settings.host ?? reachable(node.host),
    })
    await registration.heartbeat().catch((error: unknown) => this.#outage.failed(error))
    this.#registrations.push(registration)
    this.#timer ??= Context.detach(() =>
      setInterval(() => void this.#beat(), parseDuration(this.#settings.heartbeat!)).unref(),
    )
  }

  /** Only the first look-up waits for the registry. While that is down, the last known nodes are given. */
  nodes(service: string): Promise<readonly ServiceNode[]> {
    const known = this.#known.get(service)
    if (!known) {
      if (this.#known.size >= MAX_SERVICES) this.#known.delete(this.#known.keys().next().value!)
      const nodes = this.#lookUp(service).catch((cause: unknown) => {
        this.#known.delete(service)
        throw new TenonError('TENON_DISCOVERY_FAILED', `cannot look up ${service}`, {
          cause,
          hint: 'Check DISCOVERY_URL.',
        })
      })
      this.#known.set(service, { nodes, checkedAt: performance.now() })
      return nodes
    }
    if (performance.now() - known.checkedAt >= parseDuration(this.#settings.refresh!)) {
      known.checkedAt = Infinity
      void this.#lookUp(service)
        .then((nodes) => (known.nodes = Promise.resolve(nodes)))
        .catch((error: unknown) => this.#outage.failed(error))
        .then(() => (known.checkedAt = performance.now()))
    }
    return known.nodes
  }

  async [LEAVE](): Promise<void> {
    this.#hasLeft = true
    clearInterval(this.#timer)
    await this.#beating
    if (this.#registrations.length === 0 || this.#settings.driver === 'static') return
    await Promise.all(
      this.#registrations.map((one) =>
        one.deregister().catch((error: unknown) => this.#outage.failed(error)),
      ),
    )
    this.#bus.publish(LEFT_CHANNEL, null)
    await sleep(parseDuration(this.#settings.leaveDelay!))
  }

  async #lookUp(service: string): Promise<ServiceNode[]> {
    const nodes = await Context.detach(() => this.#driver.nodes(service))
    this.#outage.succeeded()
    return [...new Map(nodes.map((node) => [`${node.host} ${node.port}`, node])).values()]
  }

  async #beat(): Promise<void> {
    if (this.#hasLeft) return
    await (this.#beating ??= Promise.all(
      this.#registrations.map((one) =>
        one.heartbeat().then(
          () => this.#outage.succeeded(),
          (error: unknown) => this.#outage.failed(error),
        ),
      ),
    ).finally(() => (this.#beating = undefined)))
  }
}

markAbstract(Discovery)
