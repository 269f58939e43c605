import { Context, traced } from '@tenonjs/context'
import { OpenTransaction } from '@tenonjs/contracts'
import { assertShape, parseDuration, shape, type Duration, type Shape } from '@tenonjs/support'
import { backoffMs, type BackoffOptions } from '@tenonjs/support/component'
import { backoffShape } from '@tenonjs/support/internal'
import { sleep } from './sleep.js'
import { budgetShape, deposit, type BudgetOptions } from './budget.js'
import {
  CALL_KEYS,
  callOf,
  isAborted,
  throwIfAborted,
  type Call,
  type CallOptions,
} from './call.js'
import { admit, CIRCUIT_KEYS, type CircuitOptions, type Verdict } from './circuit-breaker.js'
import { CircuitOpenError, codeOf, FILTER_KEYS, isFailure, type ErrorFilter } from './failures.js'

export interface FailedAttempt<Result = unknown> {
  /** From 1. */
  readonly attempt: number
  /** Absent if the attempt gave a result that `onResult` refused. */
  readonly error?: Error
  readonly result?: Result
  /** Since the first attempt began. */
  readonly elapsedMs: number
}

/** A rule of your own. It returns whether another attempt may follow. */
export type RetryPolicy<Result = unknown> = (
  failed: FailedAttempt<Result>,
) => boolean | PromiseLike<boolean>

export interface RetryOptions<Result = unknown> extends ErrorFilter, CallOptions {
  /** Counts the first call. Default 3. */
  readonly attempts?: number | undefined
  /** A duration is the first wait, which doubles with each retry. Default `'100ms'`. */
  readonly backoff?:
    Duration | BackoffOptions | ((failed: FailedAttempt<Result>) => Duration) | undefined
  /** Whether a result counts as a failure. */
  onResult?(result: Result): boolean
  /** No attempt starts later than this after the first. */
  readonly within?: Duration | undefined
  /** `false` turns the budget off. */
  readonly budget?: BudgetOptions | false | undefined
  /** Stops calling for a while once `failures` calls in a row, by default 1, have given up. */
  readonly circuitBreaker?: CircuitOptions | undefined
  /** Each must allow a retry. */
  readonly policies?: readonly RetryPolicy<Result>[] | undefined
  /** Runs before each wait. */
  onRetry?(failed: FailedAttempt<Result> & { readonly delayMs: number }): unknown
  /** Answers once the retries are used up. `error` is absent after a refused result. */
  fallback?(error: Error | undefined): Result | PromiseLike<Result>
}

export const RETRY_KEYS: Readonly<Record<Exclude<keyof RetryOptions, keyof CallOptions>, Shape>> = {
  ...FILTER_KEYS,
  attempts: shape.integer({ min: 1 }),
  backoff: shape.union(backoffShape, shape.function()),
  onResult: shape.function(),
  within: shape.positiveDuration(),
  budget: shape.union(shape.oneOf(false), budgetShape),
  circuitBreaker: shape.object(CIRCUIT_KEYS),
  policies: shape.list(shape.function()),
  onRetry: shape.function(),
  fallback: shape.function(),
}

const OPTIONS = shape.object({ ...RETRY_KEYS, ...CALL_KEYS })

/** After a failed query, the enclosing transaction can only roll back. Its owner must retry it whole. */
function lostTransaction(error: unknown): boolean {
  const transaction = Context.get(OpenTransaction)
  const code = String(codeOf(error))
  if (!transaction) return false
  if (transaction.ended) return code === 'TENON_TRANSACTION_ENDED'
  return /^TENON_(QUERY|TRANSACTION)_/.test(code)
}

/** The wait before the next attempt, or `undefined` if a policy forbids one. */
async function nextDelay<Result>(
  failed: FailedAttempt<Result>,
  { attempts = 3, backoff = {}, within, policies = [], on }: RetryOptions<Result>,
): Promise<number | undefined> {
  if (failed.attempt >= attempts) return undefined
  if (failed.error instanceof CircuitOpenError && on === undefined) return undefined
  for (const policy of policies) if (!(await policy(failed))) return undefined
  const delayMs =
    typeof backoff === 'function'
      ? parseDuration(backoff(failed), 'the result of backoff()')
      : backoffMs(backoff, failed.attempt)
  return within && failed.elapsedMs + delayMs > parseDuration(within) ? undefined : delayMs
}

/** Only a repeat shows in a trace, so that a call that works at once adds nothing. */
function runAttempt<T>(work: (attempt: number) => T, attempt: number): T | Promise<Awaited<T>> {
  if (attempt === 1) return work(attempt)
  const attributes = { 'retry.attempt': attempt }
  return traced({ kind: 'retry', name: 'attempt', attributes }, () => work(attempt))
}

/** Gives a good result or the last failure. Throws an error that is not to be retried. */
async function attemptAll<Result>(
  work: (attempt: number) => Result | PromiseLike<Result>,
  options: RetryOptions<Result>,
  call: Call,
): Promise<{ value: Result } | FailedAttempt<Result>> {
  const withdraw = options.budget === false ? undefined : deposit(call.key, options.budget ?? {})
  const startedAt = performance.now()
  let previous: unknown
  for (let attempt = 1; ; attempt++) {
    let outcome: { result: Result } | { error: Error }
    try {
      outcome = { result: await runAttempt(work, attempt) }
    } catch (error) {
      // A part that joined the transaction lost it by its first error, which is the one to tell.
      if (lostTransaction(error))
        throw previous && (error as Error).cause === previous ? previous : error
      if (isAborted(call) || !isFailure(error, options)) throw error
      outcome = { error: error as Error }
      previous = error
    }
    if ('result' in outcome && !options.onResult?.(outcome.result)) return { value: outcome.result }
    const failed = { attempt, ...outcome, elapsedMs: performance.now() - startedAt }
    const delayMs = await nextDelay(failed, options)
    // The budget is asked last, so that only a retry that happens is charged.
    if (delayMs === undefined || withdraw?.() === false) return failed
    await options.onRetry?.({ ...failed, delayMs })
    await sleep(delayMs, call)
  }
}

export async function runRetry<Result>(
  work: (attempt: number) => Result | PromiseLike<Result>,
  options: RetryOptions<Result>,
  call: Call,
): Promise<Result> {
  throwIfAborted(call)
  const { circuitBreaker } = options
  // A key of its own, or a circuit breaker on the same method would count each failure twice.
  const report = circuitBreaker && admit(`retry:${call.key}`, { failures: 1, ...circuitBreaker })
  let end: { value: Result } | Pick<FailedAttempt<Result>, 'error' | 'result'>
  let verdict: Verdict = 'unknown'
  try {
    end =
      circuitBreaker && !report
        ? { error: new CircuitOpenError(call.label) }
        : await attemptAll(work, options, call)
    verdict = 'value' in end ? 'success' : 'failure'
  } finally {
    report?.(verdict)
  }
  if ('value' in end) return end.value
  if (options.fallback) return await options.fallback(end.error)
  if ('error' in end) throw end.error as Error
  return end.result as Result
}

/** Calls `work` until it succeeds or a policy says stop. Then it throws the last error. */
export async function retry<T>(
  work: (attempt: number) => T,
  options: RetryOptions<NoInfer<Awaited<T>>> = {},
): Promise<Awaited<T>> {
  assertShape(OPTIONS, options, 'retry() options')
  const call = callOf(work, options)
  return await runRetry(work as (attempt: number) => Awaited<T>, options, call)
}
