import { Readable } from 'node:stream'
import { Context } from '@tenonjs/context'
import { HttpRequest } from '../http-request.js'

type Chunk = string | Uint8Array

/** A Node stream, a web stream, or anything else that gives text or bytes piece by piece. */
export type StreamSource = AsyncIterable<Chunk> | Iterable<Chunk> | ReadableStream<Chunk>

export function streamBody(source: StreamSource): AsyncIterable<Chunk> {
  const stream = takeStream(source)
  if (stream) return stream
  if (typeof source === 'object' && Symbol.asyncIterator in source) return source
  return Readable.from(source)
}

/** Takes charge of a Node stream or a web stream. Gives nothing for any other source. */
export function takeStream(source: StreamSource | AsyncIterable<unknown>): Readable | undefined {
  if (source instanceof ReadableStream) return guard(Readable.fromWeb(source, { objectMode: true }))
  const isNodeStream = typeof source === 'object' && 'pipe' in source && 'destroy' in source
  return isNodeStream ? guard(source as Readable) : undefined
}

function guard(stream: Readable): Readable {
  // Unheard, an early error would end the process. Whoever reads the stream still gets it.
  stream.on('error', () => {})
  // Middleware may drop the response, and then nobody else would close its stream.
  if (Context.has(HttpRequest)) Context.current()?.onEnd(() => void stream.destroy())
  return stream
}
