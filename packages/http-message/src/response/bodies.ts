import { statSync } from 'node:fs'
import { resolve } from 'node:path'
import { Readable } from 'node:stream'
import { Context } from '@tenonjs/context'
import { HttpError } from '../http-error.js'
import { HttpRequest } from '../http-request.js'

/** A file as a response's body. The server adds its type, its ETag and ranges. */
export class FileBody {
  /** Absolute. */
  readonly path: string

  constructor(path: string) {
    this.path = resolve(path)
    // Checked now, so that exception handlers and middleware see the 404.
    try {
      // Without bigint, a stat of a pipe or socket breaks Node 20's next `require` through a link.
      const stats = statSync(this.path, { bigint: true })
      if (!stats.isFile()) throw new Error('It is not a regular file.')
    } catch (cause) {
      throw new HttpError(404, undefined, {
        code: 'TENON_FILE_NOT_FOUND',
        details: [`Cannot send ${this.path}.`],
        cause,
      })
    }
  }
}

type Chunk = string | Uint8Array

/** A Node stream, a web stream, or anything else that gives text or bytes piece by piece. */
export type StreamSource = AsyncIterable<Chunk> | Iterable<Chunk> | ReadableStream<Chunk>

export function streamBody(source: StreamSource): AsyncIterable<Chunk> {
  const stream = adoptStream(source)
  if (stream) return stream
  if (typeof source === 'object' && Symbol.asyncIterator in source) return source
  return Readable.from(source)
}

/** Ties a Node or web stream to the current request. Returns `undefined` for other sources. */
export function adoptStream(source: StreamSource | AsyncIterable<unknown>): Readable | undefined {
  if (source instanceof ReadableStream)
    return closeWithRequest(Readable.fromWeb(source, { objectMode: true }))
  const isNodeStream = typeof source === 'object' && 'pipe' in source && 'destroy' in source
  return isNodeStream ? closeWithRequest(source as Readable) : undefined
}

function closeWithRequest(stream: Readable): Readable {
  // Without a listener, an error before the first read crashes the process. Readers still get it.
  stream.on('error', () => {})
  // Middleware may drop the response, and then nobody else would close its stream.
  if (Context.has(HttpRequest)) Context.current()?.onEnd(() => void stream.destroy())
  return stream
}
