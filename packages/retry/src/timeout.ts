import { Context } from '@tenonjs/context'
import { setMaxListeners } from 'node:events'
import { assertShape, parseDuration, shape, withDeadline, type Duration } from '@tenonjs/support'
import {
  CALL_KEYS,
  callOf,
  onAbort,
  throwIfAborted,
  TimeoutSignal,
  type Call,
  type CallOptions,
} from './call.js'
import { TimeoutError } from './failures.js'

export async function runTimeout<T>(
  work: (signal: AbortSignal) => T,
  limit: Duration,
  call: Call,
): Promise<Awaited<T>> {
  throwIfAborted(call)
  const controller = new AbortController()
  const { signal } = controller
  setMaxListeners(0, signal)
  const aborted = new Promise<never>((_, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason as Error))
  })
  const stopListening = onAbort(call, (reason) => controller.abort(reason))
  try {
    const running = Context.with(TimeoutSignal, signal, () => work(signal))
    return await withDeadline(Promise.race([running, aborted]), parseDuration(limit), () => {
      const error = new TimeoutError(call.label, limit)
      controller.abort(error)
      return error
    })
  } finally {
    stopListening()
  }
}

/** Rejects with a `TimeoutError` if `work` takes longer than `limit`, and aborts its signal. */
export async function timeout<T>(
  work: (signal: AbortSignal) => T,
  limit: Duration,
  options: CallOptions = {},
): Promise<Awaited<T>> {
  assertShape(shape.positiveDuration(), limit, 'limit for timeout()')
  assertShape(shape.object(CALL_KEYS), options, 'timeout() options')
  return await runTimeout(work, limit, callOf(work, options))
}
