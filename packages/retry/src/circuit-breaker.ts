import { sanitizeError } from '@tenonjs/contracts'
import { assertShape, parseDuration, shape, type Duration, type Shape } from '@tenonjs/support'
import {
  CALL_KEYS,
  callOf,
  isAborted,
  namedKey,
  SharedState,
  throwIfAborted,
  type Call,
  type CallOptions,
} from './call.js'
import {
  BulkheadFullError,
  CircuitOpenError,
  FILTER_KEYS,
  isFailure,
  type ErrorFilter,
} from './failures.js'

export type CircuitState = 'closed' | 'open' | 'half-open'

export interface CircuitOptions {
  /** Failures in a row that open the circuit. Default 5. */
  readonly failures?: number | undefined
  /** How long it stays open before one call may probe. Default `'30s'`. */
  readonly resetAfter?: Duration | undefined
  readonly onChange?: ((state: CircuitState) => void) | undefined
}

export interface CircuitBreakerOptions<Result = unknown>
  extends CircuitOptions, ErrorFilter, CallOptions {
  readonly name: string
  /** Answers for a call that fails, or finds the circuit open. */
  readonly fallback?: ((error: Error) => Result | PromiseLike<Result>) | undefined
}

export const CIRCUIT_KEYS: Readonly<Record<keyof CircuitOptions, Shape>> = {
  failures: shape.integer({ min: 1 }),
  resetAfter: shape.positiveDuration(),
  onChange: shape.function(),
}

const OPTIONS = shape.object(
  { ...CIRCUIT_KEYS, ...FILTER_KEYS, ...CALL_KEYS, fallback: shape.function() },
  ['name'],
)

/** `unknown` is a call that says nothing of the other side's health, such as an aborted one. */
export type Verdict = 'success' | 'failure' | 'unknown'

class Circuit {
  state: CircuitState = 'closed'
  #failures = 0
  #probeAt = 0
  /** Rises with each change of state, so that a call from before the change has no say. */
  #generation = 0

  /** Admits a call and returns the way to report its end, or `undefined` if it may not run. */
  admit(options: CircuitOptions): ((verdict: Verdict) => void) | undefined {
    if (this.state !== 'closed') {
      if (performance.now() < this.#probeAt) return undefined
      // Sets the time of the next probe too, in case this one never ends.
      this.#change('half-open', options)
    }
    const generation = this.#generation
    return (verdict) => {
      if (generation === this.#generation) this.#record(verdict, options)
    }
  }

  #record(verdict: Verdict, options: CircuitOptions): void {
    if (this.state === 'half-open') {
      if (verdict === 'unknown') this.#probeAt = 0
      else this.#change(verdict === 'success' ? 'closed' : 'open', options)
    } else if (verdict === 'success') {
      this.#failures = 0
    } else if (verdict === 'failure' && ++this.#failures >= (options.failures ?? 5)) {
      this.#change('open', options)
    }
  }

  #change(state: CircuitState, { resetAfter = '30s', onChange }: CircuitOptions): void {
    this.#probeAt = performance.now() + parseDuration(resetAfter)
    if (state === this.state) return
    this.state = state
    this.#failures = 0
    this.#generation++
    try {
      onChange?.(state)
    } catch (error) {
      // A listener's mistake must not replace the result of the call.
      process.emitWarning(sanitizeError(error))
    }
  }
}

const circuits = new SharedState<Circuit>()

export function admit(
  key: string,
  options: CircuitOptions,
): ((verdict: Verdict) => void) | undefined {
  return circuits.get(key, () => new Circuit()).admit(options)
}

export async function runCircuitBreaker<T>(
  work: () => T,
  options: Omit<CircuitBreakerOptions<Awaited<T>>, 'name'>,
  call: Call,
): Promise<Awaited<T>> {
  const fail = async (error: unknown): Promise<Awaited<T>> => {
    if (!options.fallback) throw error
    return await options.fallback(error as Error)
  }
  throwIfAborted(call)
  const report = admit(call.key, options)
  if (!report) return await fail(new CircuitOpenError(call.label))
  try {
    const result = await work()
    report('success')
    return result
  } catch (error) {
    const cancelled = call.signal?.aborted === true
    const failed = !cancelled && isFailure(error, options)
    const untried = cancelled || error instanceof BulkheadFullError
    report(untried ? 'unknown' : failed ? 'failure' : 'success')
    if (failed && !isAborted(call)) return await fail(error)
    throw error
  }
}

/** Runs `work`, unless calls of this name keep failing: then it fails at once, for a while. */
export async function circuitBreaker<T>(
  work: () => T,
  options: CircuitBreakerOptions<NoInfer<Awaited<T>>>,
): Promise<Awaited<T>> {
  assertShape(OPTIONS, options, 'circuitBreaker() options')
  return await runCircuitBreaker(work, options, callOf(work, options))
}

/** The state of a named circuit in this process. It is half-open from the first probe on. */
export function circuitState(name: string): CircuitState {
  return circuits.peek(namedKey(name))?.state ?? 'closed'
}

/** Closes a named circuit in this process, and forgets its failures. */
export function resetCircuit(name: string): void {
  circuits.delete(namedKey(name))
}
