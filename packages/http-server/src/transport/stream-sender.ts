import { PassThrough } from 'node:stream'
import { TenonError } from '@tenonjs/contracts'
import type { HttpResponse } from '@tenonjs/http-message'
import { describeValue, withDeadline } from '@tenonjs/support'
import type { Channel } from './channel.js'
import type { RequestSource } from './request-source.js'
import type { Site } from './site.js'

type Chunk = string | Uint8Array

/** A generator that waits on something other than the request's signal may never return. */
const RELEASE_TIMEOUT_MS = 1000

/** Sends one streamed body. Unlike `pipe()`, its loop reads inside the request's context. */
export class StreamSender {
  readonly #channel: Channel
  readonly #source: RequestSource
  readonly #site: Site
  readonly #output = new PassThrough()
  #started = false
  #interrupt: (() => void) | undefined

  constructor(channel: Channel, source: RequestSource, site: Site) {
    this.#channel = channel
    this.#source = source
    this.#site = site
  }

  /** Rejects only if the body fails before its first chunk. */
  async send(response: HttpResponse, body: AsyncIterable<Chunk>): Promise<void> {
    const chunks = body[Symbol.asyncIterator]()
    this.#source.signal.addEventListener('abort', () => this.#interrupt?.())
    const forget = response.header('content-type')?.startsWith('text/event-stream')
      ? this.#site.inFlight.addEventStream(() => this.#source.abort())
      : undefined
    try {
      const bodyless =
        this.#channel.incoming.method === 'HEAD' || [204, 205, 304].includes(response.status)
      if (bodyless) this.#start(response)
      else await this.#pump(response, chunks)
    } catch (error) {
      if (!this.#started) throw error
      this.#site.logger.error('A response stream failed part-way', { error })
      // Only a broken connection tells the client that the body is not whole.
      this.#channel.outgoing.destroy()
    } finally {
      forget?.()
      await this.#release(body, chunks)
    }
  }

  async #pump(response: HttpResponse, chunks: AsyncIterator<Chunk>): Promise<void> {
    const output = this.#output
    const declared = Number(response.header('content-length'))
    let sent = 0
    let next: IteratorResult<Chunk> | undefined
    while ((next = await this.#unlessAborted(() => chunks.next())) && !next.done) {
      sent += sizeOf(next.value)
      if (sent > declared) throw wrongLength(declared, 'more')
      this.#start(response, output)
      if (output.write(next.value)) continue
      await this.#unlessAborted(() => new Promise((resolve) => output.once('drain', resolve)))
    }
    if (next && sent < declared) throw wrongLength(declared, 'fewer')
    // A client that has stopped reading an event stream must not hold up a shutdown.
    if (!next && this.#channel.outgoing.writableNeedDrain)
      return void this.#channel.outgoing.destroy()
    this.#start(response, output)
    output.end()
  }

  #start({ status, headers }: HttpResponse, payload?: PassThrough): void {
    if (this.#started) return
    this.#started = true
    this.#channel.send(status, headers, payload)
  }

  #unlessAborted<T>(step: () => Promise<T>): Promise<T | undefined> | undefined {
    if (this.#source.signal.aborted) return undefined
    return new Promise((resolve, reject) => {
      this.#interrupt = () => resolve(undefined)
      step().then(resolve, reject)
    })
  }

  async #release(body: AsyncIterable<Chunk>, chunks: AsyncIterator<Chunk>): Promise<void> {
    try {
      // A stream's iterator closes it only if reading has begun and no read is pending.
      ;(body as { destroy?(): void }).destroy?.()
      const stuck = (): Error => new Error('It is still waiting. Let it watch request.signal.')
      await withDeadline(Promise.resolve(chunks.return?.()), RELEASE_TIMEOUT_MS, stuck)
    } catch (error) {
      this.#site.logger.debug('A response stream did not close', { error })
    }
  }
}

function sizeOf(chunk: unknown): number {
  if (typeof chunk === 'string' || chunk instanceof Uint8Array) return Buffer.byteLength(chunk)
  throw new TenonError('TENON_INVALID_STREAM', `a response stream gave ${describeValue(chunk)}`, {
    hint: 'Yield strings or bytes. For server-sent events, use HttpResponse.events().',
  })
}

function wrongLength(declared: number, difference: string): TenonError {
  return new TenonError(
    'TENON_INVALID_STREAM',
    `a response stream gave ${difference} than its Content-Length of ${declared} bytes`,
    { hint: 'State the exact length, or none.' },
  )
}
