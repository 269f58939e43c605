import { TenonError, type AbstractClass } from '@tenonjs/contracts'
import { shape, type Shape } from '@tenonjs/support'

/** An error class, an error's `code` such as `'ECONNRESET'`, or a test. */
export type ErrorMatcher = AbstractClass<Error> | string | ((error: Error) => boolean)

/** Which errors a policy acts on. */
export interface ErrorFilter {
  /** Default: every error but an `HttpError` that blames the client. */
  readonly on?: ErrorMatcher | readonly ErrorMatcher[] | undefined
  /** Wins over `on`. */
  readonly ignore?: ErrorMatcher | readonly ErrorMatcher[] | undefined
}

const matcher = shape.union(shape.function(), shape.string())
const matchers = shape.union(matcher, shape.list(matcher))

export const FILTER_KEYS: Readonly<Record<keyof ErrorFilter, Shape>> = {
  on: matchers,
  ignore: matchers,
}

export const codeOf = (error: unknown): unknown => (error as { code?: unknown } | null)?.code

function matches(error: unknown, given: ErrorFilter['on'] = []): boolean {
  return [given].flat().some((one) => {
    if (typeof one === 'string') return codeOf(error) === one
    const isErrorClass = one === Error || one.prototype instanceof Error
    return isErrorClass ? error instanceof one : (one as (error: unknown) => boolean)(error)
  })
}

/** The app's own answer to a bad request. Another attempt would give the same. */
function blamesClient(error: unknown): boolean {
  const status = error instanceof TenonError && (error as { status?: number }).status
  return typeof status === 'number' && status < 500 && status !== 408 && status !== 429
}

export function isFailure(error: unknown, { on, ignore }: ErrorFilter): boolean {
  if (matches(error, ignore)) return false
  return on === undefined ? !blamesClient(error) : matches(error, on)
}

/** `status` with `expose` is how the HTTP server learns the status of an error that is not its own. */
abstract class PolicyError extends TenonError {
  abstract readonly status: number
  readonly expose: boolean = false
}

/** The circuit is open, so the work did not run. It answers 503. */
export class CircuitOpenError extends PolicyError {
  readonly status: number = 503

  constructor(name: string) {
    super('TENON_CIRCUIT_OPEN', `the circuit of ${name} is open after repeated failures`, {
      hint: 'Try again later, or give it a fallback.',
    })
  }
}

/** The bulkhead had no room, so the work did not run. It answers 503. */
export class BulkheadFullError extends PolicyError {
  readonly status: number = 503

  constructor(name: string, reason: string) {
    super('TENON_BULKHEAD_FULL', `the bulkhead of ${name} is full: ${reason}`, {
      hint: 'Try again later, or raise its concurrency, maxWaiting or waitTimeout.',
    })
  }
}

/** The work took too long, and may still be running. It answers 504. */
export class TimeoutError extends PolicyError {
  readonly status: number = 504

  constructor(name: string, limit: string) {
    super('TENON_CALL_TIMEOUT', `${name} took longer than ${limit}`, {
      hint: 'Find what it waits for, or raise its timeout.',
    })
  }
}
