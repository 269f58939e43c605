import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import type { JsMsg } from '@nats-io/jetstream'
import type { Msg } from '@nats-io/transport-node'
import { EntryPoints } from '@tenonjs/context'
import { Logger, type Class, type ServiceContainer } from '@tenonjs/contracts'
import { withDeadline } from '@tenonjs/support'
import { backoffMs, OutageLog } from '@tenonjs/support/component'
import { Connection } from './connection.js'
import type { ConsumerOptions, NatsConsumer } from './consumer.js'
import { decode, encode, ERROR_HEADER, toHeaders } from './nats.js'

const RETRY_MS = 1000
/** Plain NATS cannot slow a sender down, so messages over this many are dropped. */
const MAX_WAITING = 10_000
/** A message whose worker has died is delivered again after this time. */
const ACK_WAIT_MS = 30_000
/** How long one request for stored messages waits, and so the longest that it delays a shutdown. */
const FETCH_MS = 1000

/** Feeds one `@Consumer` class. */
export class ConsumerRunner {
  /** Resolves when it has subscribed, or has failed to for the first time. */
  readonly started: Promise<void>
  readonly #target: Class<object>
  readonly #options: ConsumerOptions
  readonly #container: ServiceContainer
  readonly #connection: Connection
  readonly #logger: Logger
  readonly #outage: OutageLog
  readonly #stopping = new AbortController()
  readonly #running = new Set<Promise<unknown>>()
  readonly #ended: Promise<void>
  #markStarted!: () => void

  constructor(target: Class<object>, options: ConsumerOptions, container: ServiceContainer) {
    this.#target = target
    this.#options = options
    this.#container = container
    this.#connection = container.get(Connection)
    this.#logger = container.get(Logger).child({ consumer: target.name })
    this.#outage = new OutageLog(this.#logger, 'A NATS consumer')
    this.started = new Promise((resolve) => (this.#markStarted = resolve))
    this.#ended = this.#keepRunning()
  }

  /** Takes no more messages, and finishes those that it has. */
  async stop(): Promise<void> {
    this.#stopping.abort()
    await this.#ended
    while (this.#running.size > 0) await Promise.all(this.#running)
  }

  async #keepRunning(): Promise<void> {
    const { signal } = this.#stopping
    while (!signal.aborted) {
      try {
        await (this.#options.stream ? this.#pull(this.#options.stream) : this.#subscribe())
      } catch (error) {
        this.#outage.failed(error)
      }
      this.#markStarted()
      await sleep(RETRY_MS, undefined, { signal }).catch(() => {})
    }
  }

  async #subscribe(): Promise<void> {
    const { subject, queue = this.#target.name, concurrency = 1 } = this.#options
    const waiting: Msg[] = []
    const advance = (): void => {
      while (waiting.length > 0 && this.#running.size < concurrency)
        void this.#track(this.#answer(waiting.shift()!), advance)
    }
    const callback = (error: Error | null, message: Msg): void => {
      if (error || waiting.length >= MAX_WAITING)
        return this.#outage.failed(
          error ?? new Error(`${MAX_WAITING} messages wait, so new ones are dropped`),
        )
      waiting.push(message)
      advance()
    }
    const subscription = (await this.#connection.get()).subscribe(subject, {
      queue: queue || undefined,
      callback,
    })
    await this.#connection.flush().then(
      () => this.#outage.succeeded(),
      () => {},
    )
    this.#markStarted()
    const { signal } = this.#stopping
    if (!signal.aborted) await Promise.race([subscription.closed, once(signal, 'abort')])
    if (!subscription.isClosed())
      await withDeadline(
        subscription.drain(),
        this.#connection.timeoutMs,
        () => new Error('NATS did not answer'),
      )
  }

  async #answer(message: Msg): Promise<void> {
    try {
      const result = await this.#handle(message, 1)
      if (message.reply) message.respond(encode(result))
    } catch (error) {
      this.#logger.error('A NATS message failed', { error })
      if (message.reply)
        message.respond('', {
          headers: await toHeaders({
            [ERROR_HEADER]: 'Internal error',
            [`${ERROR_HEADER}-Code`]: '500',
          }),
        })
    }
  }

  async #pull(stream: string): Promise<void> {
    const { subject, queue, concurrency = 1, attempts = 5 } = this.#options
    const { AckPolicy, jetstreamManager } = await import('@nats-io/jetstream')
    await this.#connection.ensureStreams()
    const manager = await jetstreamManager(await this.#connection.get(), {
      timeout: this.#connection.timeoutMs,
    })
    const name = queue || this.#target.name
    const settings = { filter_subject: subject, max_deliver: attempts, ack_wait: ACK_WAIT_MS * 1e6 }
    await manager.consumers
      .add(stream, { ...settings, durable_name: name, ack_policy: AckPolicy.Explicit })
      .catch(() => manager.consumers.update(stream, name, settings))
    const consumer = await manager.jetstream().consumers.get(stream, name)
    this.#markStarted()
    while (!this.#stopping.signal.aborted) {
      // It asks for no more than it can start, so that no message waits here while its time runs out.
      if (this.#running.size >= concurrency) await Promise.race(this.#running)
      else
        for await (const message of await consumer.fetch({
          max_messages: concurrency - this.#running.size,
          expires: FETCH_MS,
        }))
          void this.#track(this.#acknowledge(message))
      this.#outage.succeeded()
    }
  }

  async #acknowledge(message: JsMsg): Promise<void> {
    const { attempts = 5, backoff = '1s' } = this.#options
    const attempt = message.info.deliveryCount
    const renewal = setInterval(
      () =>
        void Promise.resolve()
          .then(() => message.working())
          .catch(() => {}),
      ACK_WAIT_MS / 3,
    )
    try {
      await this.#handle(message, attempt)
      message.ack()
    } catch (error) {
      const isLast = attempt >= attempts
      this.#logger.error(
        isLast ? 'A NATS message failed for the last time' : 'A NATS message failed',
        { error, attempt, sequence: message.seq },
      )
      if (isLast) message.term()
      else message.nak(backoffMs(backoff, attempt))
    } finally {
      clearInterval(renewal)
    }
  }

  #handle({ subject, data: bytes, headers }: Msg | JsMsg, attempt: number): Promise<unknown> {
    const trace = {
      traceparent: headers?.get('traceparent') ?? '',
      tracestate: headers?.get('tracestate') ?? '',
    }
    return this.#container
      .get(EntryPoints)
      .run({ kind: 'consumer', name: this.#target.name, headers: trace }, async () => {
        const consumer = (await this.#container.getAsync(this.#target)) as NatsConsumer
        return consumer.handle(decode(bytes), { subject, bytes, attempt })
      })
  }

  #track(work: Promise<void>, next?: () => void): Promise<unknown> {
    const tracked = work
      .catch((error: unknown) => this.#outage.failed(error))
      .then(() => {
        this.#running.delete(tracked)
        next?.()
      })
    this.#running.add(tracked)
    return tracked
  }
}
