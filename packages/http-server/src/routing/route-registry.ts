import { TenonError, type Class } from '@tenonjs/contracts'
import type { HttpRoute } from '../actions/handlers.js'
import type { ModelResolver } from '../actions/model-binding.js'

export const DEFAULT_SERVER = 'http'

/** A route, or a server's 404 or 405 handler. */
export interface RouteRecord {
  readonly server: string
  readonly route: HttpRoute
  /** How many of the route's middleware come from its groups. */
  readonly groupMiddlewareCount: number
  readonly fallback?: 404 | 405
}

/** What the routers of one application share, across their groups and servers. */
export class RouteRegistry {
  readonly models = new Map<unknown, Class<ModelResolver<unknown>>>()
  /** Whether an `HttpServer` uses these routes. Only one can. */
  served = false
  /** Called after each addition. */
  onAdded: (() => void) | undefined
  #pending: RouteRecord[] = []
  #collector: ((error: TenonError) => void) | undefined

  add(records: readonly RouteRecord[]): void {
    this.#pending.push(...records)
    this.onAdded?.()
  }

  /** The records added since the last call. */
  takePending(): RouteRecord[] {
    const records = this.#pending
    this.#pending = []
    return records
  }

  /** Runs `define`, and returns the errors of the routes that it adds instead of throwing them. */
  async collect(source: string, define: () => unknown): Promise<TenonError[]> {
    const problems: TenonError[] = []
    this.#collector = (error) => {
      error.message += `\n  Found in ${source}.`
      problems.push(error)
    }
    try {
      await define()
    } catch (error) {
      this.report(error)
    } finally {
      this.#collector = undefined
    }
    return problems
  }

  /** Throws `error`, unless `collect()` is running. */
  report(error: unknown): void {
    if (!this.#collector || !(error instanceof TenonError)) throw error
    this.#collector(error)
  }
}
