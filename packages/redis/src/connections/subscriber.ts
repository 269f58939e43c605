import { Context } from '@tenonjs/context'
import { messageOf, TenonError } from '@tenonjs/contracts'
import type { Redis } from 'ioredis'
import type { Client } from './client.js'
import { Connection, type Operation } from './connection.js'
import type { Connector } from './connector.js'

/** Each call runs in a context of its own. What it throws is logged. */
export type MessageListener = (message: string, channel: string) => unknown

export interface SubscriptionOptions {
  /** The connection broke or went silent. Messages are missed from shortly before this call. */
  readonly onLost?: ((error: TenonError) => unknown) | undefined
  /** Messages arrive again. Those sent in between never will. */
  readonly onRestored?: (() => unknown) | undefined
}

export interface Subscription extends AsyncDisposable {
  /** `false` between `onLost` and `onRestored`, and after `unsubscribe`. */
  readonly active: boolean
  /** Never fails. The listener is not called again. */
  unsubscribe(): Promise<void>
}

const FIRST_RETRY_MS = 50
const LONGEST_RETRY_MS = 1000
const UNDO = { subscribe: 'unsubscribe', psubscribe: 'punsubscribe' } as const
const PING: Operation = { label: 'PING', send: (client) => client.ping() }

export type SubscribeCommand = keyof typeof UNDO

export interface SubscriptionRequest extends SubscriptionOptions {
  readonly command: SubscribeCommand
  readonly names: ReadonlySet<string>
  readonly listener: MessageListener
}

/** Holds all subscriptions of a named connection on one socket, and restores them after a loss. */
export class Subscriber {
  readonly #connector: Connector
  readonly #connection: Connection
  readonly #warn: (problem: TenonError) => void
  readonly #states = new Map<SubscriptionRequest, 'starting' | 'active' | 'lost'>()
  readonly #byName = {
    subscribe: new Map<string, Set<SubscriptionRequest>>(),
    psubscribe: new Map<string, Set<SubscriptionRequest>>(),
  }
  #listeningTo: Client | undefined
  #heartbeat: NodeJS.Timeout | undefined
  #retry: NodeJS.Timeout | undefined

  constructor(connector: Connector, warn: (problem: TenonError) => void) {
    this.#connector = connector
    this.#connection = new Connection(connector, 'subscriber', () => this.#onDisconnect())
    this.#warn = warn
  }

  async add(request: SubscriptionRequest): Promise<Subscription> {
    const states = this.#states
    const index = this.#byName[request.command]
    const unsubscribe = (): Promise<void> => this.#remove(request)
    states.set(request, 'starting')
    for (const name of request.names) index.set(name, (index.get(name) ?? new Set()).add(request))
    try {
      await this.#attach(request)
    } catch (error) {
      void unsubscribe()
      throw error
    }
    return {
      get active() {
        return states.get(request) === 'active'
      },
      unsubscribe,
      [Symbol.asyncDispose]: unsubscribe,
    }
  }

  close(): void {
    this.#states.clear()
    this.#stopTimers()
    this.#connection.close()
  }

  async #attach(request: SubscriptionRequest): Promise<void> {
    const { command, names } = request
    const send = async (client: Client): Promise<unknown> =>
      this.#states.has(request) && this.#listenTo(client as Redis)[command](...names)
    await this.#connection.run({ label: command.toUpperCase(), send })
    if (this.#states.has(request)) this.#states.set(request, 'active')
  }

  async #remove(request: SubscriptionRequest): Promise<void> {
    if (!this.#states.delete(request)) return
    const index = this.#byName[request.command]
    for (const name of request.names) index.get(name)!.delete(request)
    const unused = [...request.names].filter((name) => index.get(name)!.size === 0)
    for (const name of unused) index.delete(name)
    if (this.#states.size === 0) {
      this.#stopTimers()
      this.#connection.disconnect(new Error('no subscription is left'))
    } else if (unused.length > 0 && this.#connection.client()) {
      const command = UNDO[request.command]
      const operation: Operation = {
        label: command.toUpperCase(),
        send: (client) => client[command](...unused),
      }
      // Nobody listens any more, whether or not the server has heard.
      await this.#connection.run(operation).catch(() => {})
    }
  }

  #listenTo(client: Redis): Redis {
    if (this.#listeningTo === client) return client
    this.#listeningTo = client
    // An unanswered ping closes the socket, which is the only sign of a frozen server.
    const ping = (): unknown =>
      this.#connection.client() && this.#connection.run(PING).catch(() => {})
    const { timeoutMs } = this.#connector.settings
    this.#heartbeat ??= Context.detach(() => setInterval(ping, timeoutMs).unref())
    return client
      .on('message', (channel, text) => this.#deliver('subscribe', channel, channel, text))
      .on('pmessage', (pattern, channel, text) =>
        this.#deliver('psubscribe', pattern, channel, text),
      )
  }

  #deliver(command: SubscribeCommand, name: string, channel: string, message: string): void {
    for (const request of this.#byName[command].get(name) ?? []) {
      this.#call(request, () => request.listener(message, channel))
    }
  }

  #onDisconnect(): void {
    const active = this.#inState('active')
    if (active.length === 0) return
    const error = this.#connector.errors.subscriptionLost()
    for (const request of active) this.#states.set(request, 'lost')
    if (!this.#retry) this.#restoreIn(FIRST_RETRY_MS)
    if (active.some((request) => !request.onLost)) this.#warn(error)
    for (const request of active) this.#call(request, () => request.onLost?.(error))
  }

  #restoreIn(ms: number): void {
    const restore = async (): Promise<void> => {
      await Promise.allSettled(
        this.#inState('lost').map(async (request) => {
          await this.#attach(request)
          this.#call(request, () => request.onRestored?.())
        }),
      )
      if (this.#retry !== timer) return
      this.#retry = undefined
      if (this.#inState('lost').length > 0) this.#restoreIn(Math.min(ms * 2, LONGEST_RETRY_MS))
    }
    const timer = Context.detach(() => setTimeout(() => void restore(), ms))
    this.#retry = timer
  }

  #call(request: SubscriptionRequest, callback: () => unknown): void {
    if (!this.#states.has(request)) return
    Context.run(callback).catch((cause: unknown) => {
      const summary = `a listener of ${[...request.names].join(', ')} on Redis "${this.#connector.settings.name}" threw: ${messageOf(cause)}`
      const hint = 'The subscription goes on. Catch the error in the listener.'
      this.#warn(new TenonError('TENON_REDIS_LISTENER_FAILED', summary, { hint, cause }))
    })
  }

  #inState(wanted: 'active' | 'lost'): SubscriptionRequest[] {
    return [...this.#states].flatMap(([request, state]) => (state === wanted ? [request] : []))
  }

  #stopTimers(): void {
    clearInterval(this.#heartbeat)
    clearTimeout(this.#retry)
    this.#heartbeat = this.#retry = undefined
  }
}
