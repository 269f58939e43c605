import type { MsgHdrs } from '@nats-io/transport-node'
import { traced, traceHeaders } from '@tenonjs/context'
import { markAbstract, TenonError } from '@tenonjs/contracts'
import { parseDuration, type Duration } from '@tenonjs/support'
import { unavailable, type Connection } from './connection.js'

/** The header that NATS's own services report a failure in. */
export const ERROR_HEADER = 'Nats-Service-Error'

export const encode = (data: unknown): Uint8Array =>
  data instanceof Uint8Array ? data : Buffer.from(JSON.stringify(data) ?? 'null')

export function decode(bytes: Uint8Array): unknown {
  const text = new TextDecoder().decode(bytes)
  try {
    return JSON.parse(text)
  } catch {
    return text
  }
}

export async function toHeaders(fields: Record<string, string>): Promise<MsgHdrs> {
  const headers = (await import('@nats-io/transport-node')).headers()
  for (const [name, value] of Object.entries(fields)) headers.set(name, value)
  return headers
}

/** Sends messages. Bytes go as they are, and anything else as JSON. */
export class Nats {
  readonly #connection: Connection

  /** @internal */
  constructor(connection: Connection) {
    this.#connection = connection
  }

  /** Resolves when the server has the message. Only those who listen at that moment get it. */
  publish(subject: string, data: unknown): Promise<void> {
    return this.#send('publish', subject, async (headers) => {
      ;(await this.#connection.get()).publish(subject, encode(data), { headers })
      await this.#connection.flush()
    })
  }

  request<Answer = unknown>(
    subject: string,
    data: unknown,
    options: { readonly timeout?: Duration } = {},
  ): Promise<Answer> {
    const timeout =
      options.timeout === undefined ? this.#connection.timeoutMs : parseDuration(options.timeout)
    return this.#send('request', subject, async (headers) => {
      const answer = await (
        await this.#connection.get()
      ).request(subject, encode(data), { headers, timeout })
      if (answer.headers?.has(ERROR_HEADER))
        throw new TenonError('TENON_NATS_FAILED', 'the consumer of the request failed', {
          hint: 'See its log.',
        })
      return decode(answer.data) as Answer
    })
  }

  /** Resolves when a JetStream stream has stored the message. A second one with the same `id` within two minutes is dropped. */
  store(subject: string, data: unknown, options: { readonly id?: string } = {}): Promise<void> {
    return this.#send('store', subject, async (headers) => {
      await this.#connection.ensureStreams()
      const { jetstream } = await import('@nats-io/jetstream')
      await jetstream(await this.#connection.get()).publish(subject, encode(data), {
        headers,
        msgID: options.id,
        timeout: this.#connection.timeoutMs,
      })
    })
  }

  #send<T>(name: string, subject: string, work: (headers: MsgHdrs) => Promise<T>): Promise<T> {
    return traced({ kind: 'nats', name }, async () => {
      // White space in a subject would be read as part of the protocol.
      if (
        typeof subject !== 'string' ||
        subject.length > 1000 ||
        !/^[^\s.*>]+(\.[^\s.*>]+)*$/.test(subject)
      )
        throw new TenonError(
          'TENON_INVALID_OPTIONS',
          'a subject must be words with dots between them, with no space or wildcard',
        )
      return work(await toHeaders(traceHeaders())).catch((cause: unknown) => {
        throw cause instanceof TenonError ? cause : unavailable(`the ${name} failed`, cause)
      })
    })
  }
}

markAbstract(Nats)
