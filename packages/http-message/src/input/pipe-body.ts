import type { Readable, Transform } from 'node:stream'
import { describeValue } from '@tenonjs/support'
import { malformed, unsupported } from '../http-error.js'
import { limitExceeded, type Limits } from './limits.js'

const ignore = (): void => {}

export interface ChunkSink {
  /** May throw, or pause `stream` until it can take more. */
  write(chunk: Buffer, stream: Readable): void
  end(): void
  fail(error: unknown): void
}

/**
 * Pipes the decompressed body into `sink`. Unlike `pipeline`, it does not destroy the request on
 * an error, because the error response still has to be sent.
 * @returns a function that stops reading and fails the sink.
 */
export function pipeBody(
  source: Readable,
  encoding: string | undefined,
  limits: Limits,
  sink: ChunkSink,
): (error: unknown) => void {
  const decompressor = encoding === undefined ? undefined : decompressorFor(encoding)
  const stream = decompressor ? source.pipe(decompressor) : source
  const timeOut = (): void => stop(limitExceeded('requestTimeout', limits))
  const timer =
    limits.requestTimeout > 0 ? setTimeout(timeOut, limits.requestTimeout).unref() : undefined
  let stopped = false
  const stop = (error: unknown): void => {
    if (stopped) return
    stopped = true
    clearTimeout(timer)
    if (decompressor) source.unpipe(decompressor)
    decompressor?.destroy()
    sink.fail(error)
  }
  const cutShort = (cause?: unknown): void => {
    if (!source.readableEnded) stop(malformed('The body was cut short', cause))
  }
  const write = (chunk: Buffer): void => {
    try {
      if (!stopped) sink.write(chunk, stream)
    } catch (error) {
      stop(error)
    }
  }
  const end = (): void => {
    clearTimeout(timer)
    // Left attached, these would keep the chunks and the request's context alive until a full GC.
    if (!decompressor) {
      source.off('data', write).off('end', end).off('close', cutShort)
      source.off('error', cutShort).on('error', ignore)
    }
    if (!stopped) sink.end()
  }
  stream.on('data', write).on('end', end)
  decompressor?.on('error', (cause) => stop(malformed(`The body is not valid ${encoding}`, cause)))
  source.on('error', cutShort).on('close', cutShort)
  if (source.destroyed) stop(malformed('The body was cut short or already read'))
  return stop
}

function decompressorFor(encoding: string): Transform | undefined {
  const name = encoding.trim().toLowerCase()
  if (name === 'identity' || name === '') return undefined
  // Loaded at first use, since few clients compress a request.
  const zlib = process.getBuiltinModule('node:zlib')
  if (name === 'br') return zlib.createBrotliDecompress()
  if (['gzip', 'x-gzip', 'deflate'].includes(name)) return zlib.createUnzip()
  throw unsupported(`The encoding ${describeValue(name)} is not supported. Use gzip, deflate or br`)
}
