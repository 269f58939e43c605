import { messageOf, TenonError, type RequestScope } from '@tenonjs/contracts'

export interface CleanUp {
  run(): unknown
}

// Older browsers have neither symbol.
const METHODS = [Symbol.asyncDispose, Symbol.dispose, 'dispose'].filter(Boolean)

/** Runs and removes clean-ups, last first, past any failure. Then rejects with every failure. */
export async function runCleanUps(cleanUps: CleanUp[]): Promise<void> {
  const errors: unknown[] = []
  for (let cleanUp = cleanUps.pop(); cleanUp; cleanUp = cleanUps.pop()) {
    try {
      await cleanUp.run()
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
  readonly #claimed = new WeakSet<object>()
  readonly #singletons: CleanUp[] = []
  #disposing: Promise<void> | undefined
  #disposed = false

  /** Marks a value as someone else's, even if a factory returns it. */
  disown(value: unknown): void {
    if (Object(value) === value) this.#claimed.add(value as object)
  }

  /** Takes on a singleton, or an instance of `scope`. Throws if its owner has already ended. */
  own(value: unknown, owner: { name: string }, scope?: Pick<RequestScope, 'onEnd'>): void {
    const run = this.claim(value, owner)
    if (!run) return
    if (scope ? scope.onEnd(run) : !this.#disposed && this.#singletons.push({ run })) return
    run().catch((failure: unknown) => console.warn(failure))
    const ended = scope ? 'its request has ended' : 'the container is disposed'
    throw new TenonError('TENON_ALREADY_DISPOSED', `cannot build ${owner.name}: ${ended}`, {
      hint: 'Nothing would dispose it. Wait for the work that needs it, or give that its own scope.',
    })
  }

  /** The way to dispose `value`, if it has one and nobody has claimed it before. */
  claim(value: unknown, owner: { name: string }): (() => Promise<void>) | undefined {
    const instance = value as Record<PropertyKey, unknown>
    if (Object(value) !== value || this.#claimed.has(instance)) return undefined
    const method = METHODS.find((key) => typeof instance[key] === 'function')
    if (!method) return undefined
    this.#claimed.add(instance)
    return async () => {
      try {
        await (instance[method] as () => unknown)()
      } catch (cause) {
        throw new TenonError('TENON_DISPOSE_FAILED', `cannot dispose ${owner.name}`, {
          details: [messageOf(cause)],
          cause,
        })
      }
    }
  }

  dispose(): Promise<void> {
    if (this.#disposed) return Promise.resolve()
    // Started a microtask later, so that a service which calls this again starts no second run.
    return (this.#disposing ??= Promise.resolve()
      .then(() => runCleanUps(this.#singletons))
      .finally(() => (this.#disposed = true)))
  }
}
