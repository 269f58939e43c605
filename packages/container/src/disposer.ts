import { messageOf, sanitizeError, TenonError } from '@tenonjs/contracts'

export type CleanUp = () => unknown

// Older browsers have neither symbol.
const METHODS = [Symbol.asyncDispose, Symbol.dispose, 'dispose'].filter(Boolean)

/** Runs and removes every clean-up, last first. Rejects at the end if any of them failed. */
export async function runCleanUps(cleanUps: CleanUp[]): Promise<void> {
  const errors: unknown[] = []
  for (let cleanUp = cleanUps.pop(); cleanUp; cleanUp = cleanUps.pop()) {
    try {
      await cleanUp()
    } catch (error) {
      errors.push(error)
    }
  }
  if (errors.length === 1) throw errors[0]
  if (errors.length === 0) return
  throw new TenonError('TENON_DISPOSE_FAILED', `cannot dispose ${errors.length} services`, {
    details: errors.map(messageOf),
    cause: new AggregateError(errors.map((error) => (error as Error).cause)),
  })
}

/** Disposes what the container built, and only that, once. */
export class Disposer {
  /** Values that are already tracked, or must never be disposed. */
  readonly #seen = new WeakSet<object>()
  readonly #singletons: CleanUp[] = []
  #disposing: Promise<void> | undefined
  #disposed = false

  /** Makes sure that a value is never disposed, even if a factory returns it later. */
  ignore(value: unknown): void {
    if (Object(value) === value) this.#seen.add(value as object)
  }

  /** Disposes `value` when `scope` ends, or else with the container. Throws if that has already ended. */
  track(
    value: unknown,
    binding: { name: string },
    scope?: { onEnd(cleanUp: CleanUp): unknown },
  ): void {
    const instance = value as Record<PropertyKey, unknown>
    if (Object(value) !== value || this.#seen.has(instance)) return
    const method = METHODS.find((key) => typeof instance[key] === 'function')
    if (!method) return
    this.#seen.add(instance)
    const run = async (): Promise<void> => {
      try {
        await (instance[method] as () => unknown)()
      } catch (cause) {
        throw new TenonError('TENON_DISPOSE_FAILED', `cannot dispose ${binding.name}`, {
          details: [messageOf(cause)],
          cause,
        })
      }
    }
    if (scope?.onEnd(run)) return
    if (!scope && !this.#disposed) return void this.#singletons.push(run)
    run().catch((failure: unknown) => console.warn(sanitizeError(failure)))
    const ended = scope ? 'its request has ended' : 'the container is disposed'
    throw new TenonError('TENON_ALREADY_DISPOSED', `cannot build ${binding.name}: ${ended}`, {
      hint: 'Nothing would dispose it. Wait for the work that needs it, or give that its own scope.',
    })
  }

  dispose(): Promise<void> {
    if (this.#disposed) return Promise.resolve()
    // Started a microtask later, so that a service which calls this again starts no second run.
    return (this.#disposing ??= Promise.resolve()
      .then(() => runCleanUps(this.#singletons))
      .finally(() => (this.#disposed = true)))
  }
}
