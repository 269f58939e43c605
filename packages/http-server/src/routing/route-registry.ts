import { TenonError, type Class } from '@tenonjs/contracts'
import type { ModelResolver } from '../actions/model-argument.js'
import type { HttpRoute } from './route-handler.js'

export const DEFAULT_SERVER = 'http'

/** A route, or a server's handler for requests that have none. */
export interface RouteRecord {
  readonly server: string
  readonly route: HttpRoute
  /** How many of the route's middleware come from its groups. */
  readonly fromGroups: number
  readonly fallback?: 404 | 405
}

/** What the routers of one application share, across their groups and servers. */
export class RouteRegistry {
  readonly models = new Map<unknown, Class<ModelResolver<unknown>>>()
  /** Whether a server has taken these routes. Only one can. */
  served = false
  /** Called after each addition. */
  onAdded: (() => void) | undefined
  #pending: RouteRecord[] = []
  #report: ((error: TenonError) => void) | undefined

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

  /** Runs `define`, and gives the mistakes in it. One bad route does not hide those after it. */
  async collect(source: string, define: () => unknown): Promise<TenonError[]> {
    const problems: TenonError[] = []
    this.#report = (error) => {
      error.message += `\n  Found in ${source}.`
      problems.push(error)
    }
    try {
      await define()
    } catch (error) {
      this.refuse(error)
    } finally {
      this.#report = undefined
    }
    return problems
  }

  /** Throws `error`, unless mistakes are being collected. */
  refuse(error: unknown): void {
    if (!this.#report || !(error instanceof TenonError)) throw error
    this.#report(error)
  }
}
