import { traced, traceHeaders } from '@tenonjs/context'
import { parseDuration, parseSize } from '@tenonjs/support'
import { CARRIER, GOODBYE, methodPath, RpcError, type ErrorObject } from '../protocol.js'
import type { RpcClientConfig } from '../rpc-config.js'
import { httpTransport } from './http-transport.js'
import { multiplexedTransport, pooledTransport } from './tcp-transport.js'
import { RpcUnavailableError, type Transport } from './transport.js'

type Address = NonNullable<RpcClientConfig['nodes']>[number]

interface Node {
  readonly transport: Transport
  running: number
  failedAt: number
}

/** How long a node that failed is tried only if all others have too. */
const AVOID_MS = 2000
/** What the language and the container look for on any object. */
const NOT_METHODS = new Set(['then', 'toJSON', 'dispose'])

/** Hyperf puts the code of a thrown error in `data`. */
function toError({ code, message, data }: ErrorObject): RpcError {
  const thrown = data as { class?: unknown; code?: unknown; data?: unknown } | null | undefined
  return thrown?.class && typeof thrown.code === 'number'
    ? new RpcError(thrown.code, message, thrown.data)
    : new RpcError(code, message, data)
}

/** Calls one service, on whichever of its nodes answers. */
export class Client {
  readonly #config: RpcClientConfig
  readonly #addresses: () => readonly Address[] | Promise<readonly Address[]>
  readonly #nodes = new Map<string, Node>()
  #turn = 0

  constructor(
    config: RpcClientConfig,
    addresses: () => readonly Address[] | Promise<readonly Address[]>,
  ) {
    this.#config = config
    this.#addresses = addresses
  }

  /** Abstract methods do not exist at run time, so every other name is taken for one. */
  proxy(): object {
    const { provide, name: service = provide.name } = this.#config
    return new Proxy(
      Object.create(provide.prototype as object) as Record<string | symbol, unknown>,
      {
        get: (methods, name) => {
          if (typeof name === 'symbol' || name in methods || NOT_METHODS.has(name))
            return methods[name]
          const path = methodPath(service, name)
          return (methods[name] = (...args: unknown[]) =>
            traced({ kind: 'rpc-call', name: path }, () => this.#call(name, path, args)))
        },
      },
    )
  }

  async close(): Promise<void> {
    await Promise.all([...this.#nodes.values()].map(({ transport }) => transport.close()))
  }

  async #call(method: string, path: string, args: unknown[]): Promise<unknown> {
    const { attempts = 3, idempotent } = this.#config
    const trace = traceHeaders()
    // JSON would turn an argument that was left out into null.
    const params = JSON.stringify(args.slice(0, args.findLastIndex((one) => one !== undefined) + 1))
    const call = {
      path,
      params,
      trace,
      context: JSON.stringify({ [GOODBYE]: true, [CARRIER]: trace.traceparent && trace }),
    }
    const mayRepeat =
      idempotent === true || (Array.isArray(idempotent) && idempotent.includes(method))
    let mayHaveRun = false
    for (let attempt = 1; ; attempt++) {
      const node = this.#choose(await this.#addresses(), mayHaveRun)
      node.running++
      try {
        const outcome = await node.transport.send(call)
        if ('result' in outcome) return outcome.result
        throw toError(outcome.error)
      } catch (error) {
        if (!(error instanceof RpcUnavailableError)) throw error
        node.failedAt = performance.now()
        mayHaveRun ||= error.mayHaveRun
        if (attempt >= attempts || (mayHaveRun && !mayRepeat))
          throw Object.assign(error, { mayHaveRun })
      } finally {
        node.running--
      }
    }
  }

  #choose(addresses: readonly Address[], mayHaveRun: boolean): Node {
    const all = addresses.map((address) => this.#node(address))
    if (all.length === 0) throw new RpcUnavailableError('the service has no node', mayHaveRun)
    if (this.#nodes.size > all.length) this.#forgetOthers(all)
    const sound = all.filter(({ failedAt }) => performance.now() - failedAt > AVOID_MS)
    if (sound.length === 0)
      return all.reduce((best, node) => (node.failedAt < best.failedAt ? node : best))
    const { balance } = this.#config
    if (balance === 'random') return sound[Math.floor(Math.random() * sound.length)]!
    const next = sound[this.#turn++ % sound.length]!
    return balance === 'least-busy'
      ? sound.reduce((best, node) => (node.running < best.running ? node : best), next)
      : next
  }

  #forgetOthers(current: readonly Node[]): void {
    for (const [key, node] of this.#nodes) {
      if (current.includes(node) || node.running > 0) continue
      this.#nodes.delete(key)
      void node.transport.close()
    }
  }

  #node({ host, port }: Address): Node {
    const key = `${host} ${port}`
    if (!this.#nodes.has(key)) {
      const {
        protocol = 'jsonrpc-http',
        timeout = '5s',
        heartbeat = '20s',
        maxMessageSize = '16mb',
        maxConnections = 32,
      } = this.#config
      const options = {
        protocol,
        host,
        port,
        maxConnections,
        timeoutMs: parseDuration(timeout),
        heartbeatMs: parseDuration(heartbeat),
        maxBytes: parseSize(maxMessageSize),
      }
      const create =
        protocol === 'jsonrpc-http'
          ? httpTransport
          : protocol === 'multiplex'
            ? multiplexedTransport
            : pooledTransport
      this.#nodes.set(key, {
        transport: create(options, this.#config),
        running: 0,
        failedAt: -Infinity,
      })
    }
    return this.#nodes.get(key)!
  }
}
