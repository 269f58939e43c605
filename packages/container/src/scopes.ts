import { sanitizeError, TenonError } from '@tenonjs/contracts'
import type { RequestScope, ScopeSource, ServiceContainer } from '@tenonjs/contracts'
import { runCleanUps, type CleanUp } from './disposer.js'

/** The part of a request's scope that the container uses. */
export interface InstanceStore extends Pick<RequestScope, 'get' | 'set' | 'delete'> {
  /** Gives a falsy value if the scope has already ended. */
  onEnd(cleanUp: CleanUp): unknown
}

/** The scope of `runInScope` when there is no `ScopeSource`. */
class LocalScope extends Map<unknown, unknown> implements InstanceStore {
  readonly #cleanUps: CleanUp[] = []
  #ended = false

  onEnd(cleanUp: CleanUp): boolean {
    if (!this.#ended) this.#cleanUps.push(cleanUp)
    return !this.#ended
  }

  end(): Promise<void> {
    this.#ended = true
    return runCleanUps(this.#cleanUps)
  }
}

/** Gives the current scope. Without a `ScopeSource`, only one scope can be open at a time. */
export class Scopes {
  readonly #source: ScopeSource | undefined
  #local: LocalScope | undefined
  /** The scope that `detach` is hiding, when the source has no `detach` of its own. */
  #hidden: InstanceStore | undefined

  constructor(source: ScopeSource | undefined) {
    this.#source = source
  }

  current(): InstanceStore | undefined {
    const scope = this.#source?.current() ?? this.#local
    return scope === this.#hidden ? undefined : scope
  }

  /** Runs `work` outside the current scope, so that a singleton keeps no hold on a request. */
  detach<T>(work: () => T): T {
    if (this.#source?.detach) return this.#source.detach(work)
    const hidden = this.#hidden
    this.#hidden = this.current() ?? hidden
    try {
      return work()
    } finally {
      this.#hidden = hidden
    }
  }

  async run<T>(work: () => T, container: ServiceContainer): Promise<Awaited<T>> {
    if (this.#source?.run) return await this.#source.run(work, container)
    if (this.#local) {
      throw new TenonError('TENON_SCOPE_OVERLAP', 'cannot open a scope while another is open', {
        hint: 'Wait for it, or pass { scopes: Context } from @tenonjs/context to new Container().',
      })
    }
    const scope = (this.#local = new LocalScope())
    const end = (): Promise<void> => scope.end().finally(() => (this.#local = undefined))
    let result: Awaited<T>
    try {
      result = await work()
    } catch (error) {
      // The error of `work` is thrown, so a failed clean-up can only be printed.
      await end().catch((failure: unknown) => console.warn(sanitizeError(failure)))
      throw error
    }
    await end()
    return result
  }
}
