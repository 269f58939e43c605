import { assertShape, shape } from '@tenonjs/support'
import { CALL_KEYS, callOf, isAborted, type Call, type CallOptions } from './call.js'
import { FILTER_KEYS, isFailure, type ErrorFilter } from './failures.js'

export interface FallbackOptions extends ErrorFilter, Pick<CallOptions, 'signal'> {}

const OPTIONS = shape.object({ ...FILTER_KEYS, signal: CALL_KEYS.signal })

export async function runFallback<T, Other>(
  work: () => T,
  handler: (error: Error) => Other,
  filter: ErrorFilter,
  call: Call,
): Promise<Awaited<T | Other>> {
  try {
    return await work()
  } catch (error) {
    if (isAborted(call) || !isFailure(error, filter)) throw error
    return await handler(error as Error)
  }
}

/** Gives what `work` gives or, if it fails, what `handler` gives. */
export async function fallback<T, Other>(
  work: () => T,
  handler: (error: Error) => Other,
  options: FallbackOptions = {},
): Promise<Awaited<T | Other>> {
  assertShape(shape.function(), handler, 'handler for fallback()')
  assertShape(OPTIONS, options, 'fallback() options')
  return await runFallback(work, handler, options, callOf(work, options))
}
