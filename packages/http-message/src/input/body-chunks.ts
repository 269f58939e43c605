import type { Readable, Transform } from 'node:stream'
import { createBrotliDecompress, createUnzip } from 'node:zlib'
import { describeValue } from '@tenonjs/support'
import { BodyTimer } from './body-timer.js'
import { malformed, unsupported } from './input-errors.js'
import { limitExceeded, type Limits } from './limits.js'

const DECOMPRESSORS = new Map<string, () => Transform>([
  ['gzip', createUnzip],
  ['x-gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
])

export interface ChunkSink {
  /** May throw, or pause `flow` until it can take more. */
  write(chunk: Buffer, flow: Readable): void
  end(): void
  fail(error: unknown): void
}

/**
 * Feeds a decompressed body to `sink`. It never destroys the request, as `pipeline` would: the
 * client is still owed an answer.
 * @returns a function that stops the feed and fails the sink.
 */
export function feedBody(
  source: Readable,
  encoding: string | undefined,
  limits: Limits,
  sink: ChunkSink,
): (error: unknown) => void {
  const decompressor = encoding === undefined ? undefined : decompressorFor(encoding)
  const flow = decompressor ? source.pipe(decompressor) : source
  const timer = new BodyTimer(limits.requestTimeout, () =>
    stop(limitExceeded('requestTimeout', limits)),
  )
  let stopped = false
  const stop = (error: unknown): void => {
    if (stopped) return
    stopped = true
    timer.cancel()
    if (decompressor) source.unpipe(decompressor)
    decompressor?.destroy()
    sink.fail(error)
  }
  const cutShort = (cause?: unknown): void => {
    if (!source.readableEnded) stop(malformed('The body was cut short', cause))
  }
  flow.on('data', (chunk: Buffer) => {
    try {
      if (!stopped) sink.write(chunk, flow)
    } catch (error) {
      stop(error)
    }
  })
  flow.on('end', () => {
    timer.cancel()
    if (!stopped) sink.end()
  })
  decompressor?.on('error', (cause) => stop(malformed(`The body is not valid ${encoding}`, cause)))
  source.on('error', cutShort).on('close', cutShort)
  if (source.destroyed) stop(malformed('The body was cut short or already read'))
  return stop
}

function decompressorFor(encoding: string): Transform | undefined {
  const name = encoding.trim().toLowerCase()
  if (name === 'identity' || name === '') return undefined
  const create = DECOMPRESSORS.get(name)
  if (create) return create()
  throw unsupported(`The encoding ${describeValue(name)} is not supported. Use gzip, deflate or br`)
}
