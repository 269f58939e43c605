import { TenonError } from '@tenonjs/contracts'
import { describeValue, MAX_TIMER_MS, parseDuration, type Duration } from '@tenonjs/support'
import { jsonText } from './json-text.js'
import { adoptStream } from './bodies.js'

/** One server-sent event. */
export interface ServerEvent {
  /** Text is sent as it is, anything else as JSON. */
  readonly data: unknown
  readonly event?: string | undefined
  readonly id?: string | number | undefined
  /** How long the browser waits before it reconnects. */
  readonly retry?: Duration | undefined
}

/** Events, or a generator function that gives them. A string is an event with only data. */
export type ServerEvents =
  AsyncIterable<ServerEvent | string> | (() => AsyncIterable<ServerEvent | string>)

const COMMENT = { done: false, value: ':\n\n' } as const

/** A hand-written iterator, because a generator's `return()` would wait for the next event. */
export function eventStream(source: ServerEvents, heartbeatMs: number): AsyncIterable<string> {
  const given = typeof source === 'function' ? undefined : adoptStream(source)
  return {
    [Symbol.asyncIterator]() {
      const items = typeof source === 'function' ? source() : source
      const stream = given ?? adoptStream(items)
      const events = (stream ?? items)[Symbol.asyncIterator]()
      let opened = false
      let pending: Promise<IteratorResult<ServerEvent | string>> | undefined
      let timer: NodeJS.Timeout | undefined
      return {
        async next() {
          // A first comment sends the headers, so the client is connected before any event.
          if (!opened) {
            opened = true
            return COMMENT
          }
          const quiet = new Promise<void>((resolve) => {
            if (heartbeatMs > 0) timer = setTimeout(resolve, Math.min(heartbeatMs, MAX_TIMER_MS))
          })
          pending ??= events.next()
          const result = await Promise.race([pending, quiet]).finally(() => clearTimeout(timer))
          if (!result) return COMMENT
          pending = undefined
          return result.done ? result : { value: format(result.value) }
        },
        async return() {
          clearTimeout(timer)
          stream?.destroy()
          await events.return?.()
          return { done: true, value: undefined }
        },
      }
    },
  }
}

function format(item: ServerEvent | string): string {
  if (typeof item === 'string') return format({ data: item })
  if (typeof item !== 'object' || item === null || !('data' in item)) {
    throw invalidEvent(`${describeValue(item)} has no data`)
  }
  const { data, event, id, retry } = item
  const text = typeof data === 'string' ? data : jsonText(data)
  return [
    line('event', event),
    line('id', id),
    line('retry', retry && parseDuration(retry, 'retry')),
    ...text.split(/\r\n|\r|\n/).map((part) => `data: ${part}\n`),
    '\n',
  ].join('')
}

function line(name: string, value: string | number | undefined): string {
  if (value === undefined) return ''
  if (/[\r\n]/.test(String(value))) throw invalidEvent(`its ${name} has a line break`)
  return `${name}: ${value}\n`
}

function invalidEvent(reason: string): TenonError {
  return new TenonError('TENON_INVALID_SERVER_EVENT', `cannot send an event: ${reason}`, {
    hint: 'Yield a string, or { data, event?, id? } with the event and id on one line each.',
  })
}
