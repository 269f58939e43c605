import { Readable } from 'node:stream'
import { TenonError } from '@tenonjs/contracts'
import type { Observable } from 'rxjs'

/**
 * For `for await`, or for `HttpResponse.events`. It unsubscribes when the reader stops.
 * @param limit An observable cannot be slowed down, so it fails when this many values are unread.
 */
export function toAsyncIterable<T>(source: Observable<T>, limit = 1000): AsyncIterable<T> {
  return {
    [Symbol.asyncIterator]() {
      // Values are boxed, because a stream takes null for its end.
      const stream = new Readable({ objectMode: true, highWaterMark: limit, read() {} })
      const boxes = stream[Symbol.asyncIterator]() as AsyncIterator<
        { value: T } | { error: unknown }
      >
      const subscription = source.subscribe({
        next: (value) =>
          stream.push({ value }) ||
          stream.destroy(
            new TenonError('TENON_READER_TOO_SLOW', `${limit} values of an observable are unread`),
          ),
        error: (error: unknown) => stream.push({ error }),
        complete: () => stream.push(null),
      })
      stream.on('error', () => {}).on('close', () => subscription.unsubscribe())
      return {
        async next() {
          const box = await boxes.next()
          if (box.done) return { done: true, value: undefined }
          if ('error' in box.value) throw box.value.error
          return box.value
        },
        async return() {
          subscription.unsubscribe()
          if (!stream.readableEnded) stream.push(null)
          return { done: true, value: undefined }
        },
      }
    },
  }
}
