import { TenonError } from '@tenonjs/contracts'
import type { RequestScope, ScopeSource, ServiceContainer } from '@tenonjs/contracts'
import { runCleanUps, type CleanUp } from './disposer.js'

/** As much of a request's scope as the container uses. */
export type InstanceStore = Pick<RequestScope, 'get' | 'set' | 'delete' | 'onEnd'>

class LocalScope extends Map<unknown, unknown> implements InstanceStore {
  readonly #cleanUps: CleanUp[] = []
  #ended = false

  onEnd(run: () => unknown): (() => void) | undefined {
    if (this.#ended) return undefined
    const cleanUp = { run }
    this.#cleanUps.push(cleanUp)
    return () => void (cleanUp.run = () => {})
  }

  end(): Promise<void> {
    this.#ended = true
    return runCleanUps(this.#cleanUps)
  }
}

/** Knows the current scope: from a `ScopeSource`, or else one at a time of its own. */
export class Scopes {
  readonly #source: ScopeSource | undefined
  #local: LocalScope | undefined
  #hidden: InstanceStore | undefined

  constructor(source: ScopeSource | undefined) {
    this.#source = source
  }

  current(): InstanceStore | undefined {
    const scope = this.#source?.current() ?? this.#local
    return scope === this.#hidden ? undefined : scope
  }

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
      // The work's own error is the one to throw, but the other must not vanish.
      await end().catch((failure: unknown) => console.warn(failure))
      throw error
    }
    await end()
    return result
  }
}
