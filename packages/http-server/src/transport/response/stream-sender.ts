import { PassThrough } from 'node:stream'
import { setImmediate } from 'node:timers/promises'
import { TenonError } from '@tenonjs/contracts'
import type { HttpResponse } from '@tenonjs/http-message'
import { describeValue, withDeadline } from '@tenonjs/support'
import type { RequestSource } from '../request/request-source.js'
import type { ServerContext } from '../server-context.js'
import type { ResponseWriter } from './response-writer.js'

type Chunk = string | Uint8Array

/** A generator that waits on something other than the request's signal may never return. */
const RELEASE_TIMEOUT_MS = 1000

/** Sends one streamed body. Unlike `pipe()`, its loop reads inside the request's context. */
export class StreamSender {
  readonly #writer: ResponseWriter
  readonly #source: RequestSource
  readonly #server: ServerContext
  readonly #output = new PassThrough()
  #started = false
  #stopped = false
  #interrupt: ((result: undefined) => void) | undefined

  constructor(writer: ResponseWriter, source: RequestSource, server: ServerContext) {
    this.#writer = writer
    this.#source = source
    this.#server = server
  }

  /** Rejects only if the body fails before its first chunk. */
  async send(response: HttpResponse, body: AsyncIterable<Chunk>): Promise<void> {
    const chunks = body[Symbol.asyncIterator]()
    const { signal } = this.#source
    const stop = (): void => {
      this.#stopped = true
      this.#interrupt?.(undefined)
    }
    if (signal.aborted) stop()
    signal.addEventListener('abort', stop)
    // A plugin may answer with something else, and then nobody reads the output.
    this.#writer.onEnd(stop)
    this.#output.on('close', stop)
    const unregister = response.header('content-type')?.startsWith('text/event-stream')
      ? this.#server.activeRequests.addEventStream(() => this.#source.abort())
      : undefined
    try {
      const bodyless =
        this.#writer.incoming.method === 'HEAD' || [204, 205, 304].includes(response.status)
      if (bodyless) this.#start(response)
      else await this.#pump(response, chunks)
    } catch (error) {
      if (!this.#started) throw error
      this.#server.logger.error('A response stream failed part-way', { error })
      // Lets the headers out first, or the client would take it for a stale connection and retry.
      await setImmediate()
      this.#writer.abort()
    } finally {
      unregister?.()
      await this.#release(body, chunks)
    }
  }

  async #pump(response: HttpResponse, chunks: AsyncIterator<Chunk>): Promise<void> {
    const output = this.#output
    const declared = Number(response.header('content-length'))
    let sent = 0
    let last: Chunk | undefined
    let next: IteratorResult<Chunk> | undefined
    while ((next = await this.#unlessStopped(() => chunks.next())) && !next.done) {
      sent += sizeOf(next.value)
      if (sent > declared) throw wrongLength(declared, 'more')
      // Hold back the chunk that completes the Content-Length, in case the source has more.
      if (sent === declared) {
        last ??= next.value
        continue
      }
      this.#start(response, output)
      if (output.write(next.value)) continue
      await this.#unlessStopped(() => new Promise((resolve) => output.once('drain', resolve)))
    }
    if (next && sent < declared) throw wrongLength(declared, 'fewer')
    // A client that has stopped reading an event stream must not hold up a shutdown.
    const writer = this.#writer
    if (this.#source.signal.aborted && writer.outgoing.writableNeedDrain) return writer.abort()
    this.#start(response, output)
    output.end(last)
  }

  #start({ status, headers }: HttpResponse, payload?: PassThrough): void {
    if (this.#started) return
    this.#started = true
    this.#writer.write(status, headers, payload)
  }

  #unlessStopped<T>(step: () => Promise<T>): Promise<T | undefined> | undefined {
    if (this.#stopped) return undefined
    return new Promise((resolve, reject) => {
      this.#interrupt = resolve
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
      this.#server.logger.debug('A response stream did not close', { error })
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
