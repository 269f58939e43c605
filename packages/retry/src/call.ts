import { Context } from '@tenonjs/context'
import { token } from '@tenonjs/contracts'
import { assertShape, shape, type Shape } from '@tenonjs/support'

/** One call, as the policies see it. */
export interface Call {
  /** For errors: `'Payments.charge'`. */
  readonly label: string
  /** Calls with the same key share a budget, a circuit and a bulkhead. */
  readonly key: string
  /** The caller's own. */
  readonly signal: AbortSignal | undefined
}

export interface CallOptions {
  /** Calls of one name share their state, within this process. */
  readonly name?: string | undefined
  /** Ends any wait at once. Default: the signal of an enclosing timeout. */
  readonly signal?: AbortSignal | undefined
}

export const nameShape: Shape = shape.custom(
  'a name of 1 to 200 characters',
  (value) => typeof value === 'string' && value.length > 0 && value.length <= 200,
)

export const CALL_KEYS: Readonly<Record<keyof CallOptions, Shape>> = {
  name: nameShape,
  signal: shape.custom('an AbortSignal', (value) => value instanceof AbortSignal),
}

export const TimeoutSignal = token<AbortSignal>('timeout signal')

/** The signal of the nearest enclosing timeout. Pass it on, so that the work stops when time is up. */
export function currentSignal(): AbortSignal | undefined {
  return Context.get(TimeoutSignal)
}

/** A function's call. With no name, its source text stands for its place in the program. */
export function callOf(work: unknown, { name, signal }: CallOptions): Call {
  assertShape(shape.function(), work, 'work')
  const key = name === undefined ? `code:${String(work)}` : namedKey(name)
  return { label: name ?? 'the call', key, signal }
}

export const namedKey = (name: string): string => `name:${name}`

const signalsOf = ({ signal }: Call): AbortSignal[] =>
  [signal, currentSignal()].filter((one) => one !== undefined)

export const isAborted = (call: Call): boolean => signalsOf(call).some(({ aborted }) => aborted)

export function throwIfAborted(call: Call): void {
  for (const signal of signalsOf(call)) signal.throwIfAborted()
}

/** Calls `listener` when the caller or an enclosing timeout gives up. Returns a way to stop listening. */
export function onAbort(call: Call, listener: (reason: Error) => void): () => void {
  const signals = signalsOf(call)
  const notify = ({ target }: Event): void => listener((target as AbortSignal).reason as Error)
  for (const signal of signals) signal.addEventListener('abort', notify)
  return () => signals.forEach((signal) => signal.removeEventListener('abort', notify))
}

const MAX_KEYS = 10_000

/** State by key. Past 10,000 keys, the one used longest ago is forgotten. */
export class SharedState<State> {
  readonly #states = new Map<string, State>()

  get(key: string, create: () => State): State {
    const state = this.#states.get(key) ?? create()
    this.#states.delete(key)
    this.#states.set(key, state)
    if (this.#states.size > MAX_KEYS) this.#states.delete(this.#states.keys().next().value!)
    return state
  }

  peek(key: string): State | undefined {
    return this.#states.get(key)
  }

  delete(key: string): void {
    this.#states.delete(key)
  }
}
