import { Context } from '@tenonjs/context'
import { messageOf, TenonError } from '@tenonjs/contracts'
import type { Redis } from 'ioredis'
import type { MessageListener, Subscription, SubscriptionOptions } from '../subscription.js'
import type { Dialer } from './dialer.js'
import type { Client, Job } from './job.js'
import { Link } from './link.js'

const FIRST_RETRY_MS = 50
const LONGEST_RETRY_MS = 1000
const UNDO = { subscribe: 'unsubscribe', psubscribe: 'punsubscribe' } as const
const PING: Job = { label: 'PING', send: (client) => client.ping() }

export type SubscribeCommand = keyof typeof UNDO

export interface Interest extends SubscriptionOptions {
  readonly command: SubscribeCommand
  readonly names: ReadonlySet<string>
  readonly listener: MessageListener
}

/** Holds all subscriptions of a named connection on one socket, and restores them after a loss. */
export class Subscriber {
  readonly #dialer: Dialer
  readonly #link: Link
  readonly #warn: (problem: TenonError) => void
  readonly #states = new Map<Interest, 'starting' | 'active' | 'lost'>()
  readonly #byName = {
    subscribe: new Map<string, Set<Interest>>(),
    psubscribe: new Map<string, Set<Interest>>(),
  }
  #wired: Client | undefined
  #heartbeat: NodeJS.Timeout | undefined
  #retry: NodeJS.Timeout | undefined

  constructor(dialer: Dialer, warn: (problem: TenonError) => void) {
    this.#dialer = dialer
    this.#link = new Link(dialer, 'subscriber', () => this.#lose())
    this.#warn = warn
  }

  async add(interest: Interest): Promise<Subscription> {
    const states = this.#states
    const index = this.#byName[interest.command]
    const unsubscribe = (): Promise<void> => this.#remove(interest)
    states.set(interest, 'starting')
    for (const name of interest.names) index.set(name, (index.get(name) ?? new Set()).add(interest))
    try {
      await this.#attach(interest)
    } catch (error) {
      void unsubscribe()
      throw error
    }
    return {
      get active() {
        return states.get(interest) === 'active'
      },
      unsubscribe,
      [Symbol.asyncDispose]: unsubscribe,
    }
  }

  close(): void {
    this.#states.clear()
    this.#stopTimers()
    this.#link.close()
  }

  async #attach(interest: Interest): Promise<void> {
    const { command, names } = interest
    const send = async (client: Client): Promise<unknown> =>
      this.#states.has(interest) && this.#wire(client as Redis)[command](...names)
    await this.#link.run({ label: command.toUpperCase(), send })
    if (this.#states.has(interest)) this.#states.set(interest, 'active')
  }

  async #remove(interest: Interest): Promise<void> {
    if (!this.#states.delete(interest)) return
    const index = this.#byName[interest.command]
    for (const name of interest.names) index.get(name)!.delete(interest)
    const unwanted = [...interest.names].filter((name) => index.get(name)!.size === 0)
    for (const name of unwanted) index.delete(name)
    if (this.#states.size === 0) {
      this.#stopTimers()
      this.#link.line.hangUp(new Error('no subscription is left'))
    } else if (unwanted.length > 0 && this.#link.line.client()) {
      const command = UNDO[interest.command]
      const job: Job = {
        label: command.toUpperCase(),
        send: (client) => client[command](...unwanted),
      }
      // Nobody listens any more, whether or not the server has heard.
      await this.#link.run(job).catch(() => {})
    }
  }

  #wire(client: Redis): Redis {
    if (this.#wired === client) return client
    this.#wired = client
    // An unanswered ping closes the socket, which is the only sign of a frozen server.
    const ping = (): unknown => this.#link.line.client() && this.#link.run(PING).catch(() => {})
    const { timeoutMs } = this.#dialer.settings
    this.#heartbeat ??= Context.detach(() => setInterval(ping, timeoutMs).unref())
    return client
      .on('message', (channel, text) => this.#deliver('subscribe', channel, channel, text))
      .on('pmessage', (pattern, channel, text) =>
        this.#deliver('psubscribe', pattern, channel, text),
      )
  }

  #deliver(command: SubscribeCommand, name: string, channel: string, message: string): void {
    for (const interest of this.#byName[command].get(name) ?? []) {
      this.#call(interest, () => interest.listener(message, channel))
    }
  }

  #lose(): void {
    const active = this.#inState('active')
    if (active.length === 0) return
    const error = this.#dialer.failures.subscriptionLost()
    for (const interest of active) this.#states.set(interest, 'lost')
    if (!this.#retry) this.#restoreIn(FIRST_RETRY_MS)
    if (active.some((interest) => !interest.onLost)) this.#warn(error)
    for (const interest of active) this.#call(interest, () => interest.onLost?.(error))
  }

  #restoreIn(ms: number): void {
    const restore = async (): Promise<void> => {
      await Promise.allSettled(
        this.#inState('lost').map(async (interest) => {
          await this.#attach(interest)
          this.#call(interest, () => interest.onRestored?.())
        }),
      )
      if (this.#retry !== timer) return
      this.#retry = undefined
      if (this.#inState('lost').length > 0) this.#restoreIn(Math.min(ms * 2, LONGEST_RETRY_MS))
    }
    const timer = Context.detach(() => setTimeout(() => void restore(), ms))
    this.#retry = timer
  }

  #call(interest: Interest, callback: () => unknown): void {
    if (!this.#states.has(interest)) return
    Context.run(callback).catch((cause: unknown) => {
      const summary = `a listener of ${[...interest.names].join(', ')} on Redis "${this.#dialer.settings.name}" threw: ${messageOf(cause)}`
      const hint = 'The subscription goes on. Catch the error in the listener.'
      this.#warn(new TenonError('TENON_REDIS_LISTENER_FAILED', summary, { hint, cause }))
    })
  }

  #inState(wanted: 'active' | 'lost'): Interest[] {
    return [...this.#states].flatMap(([interest, state]) => (state === wanted ? [interest] : []))
  }

  #stopTimers(): void {
    clearInterval(this.#heartbeat)
    clearTimeout(this.#retry)
    this.#heartbeat = this.#retry = undefined
  }
}
