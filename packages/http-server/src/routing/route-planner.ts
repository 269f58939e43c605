import { TenonError, type WiringRoot } from '@tenonjs/contracts'
import type { MiddlewareChain, MiddlewareEntry, MiddlewareRegistry } from '@tenonjs/middleware'
import type { Action, ActionContext } from '../actions/action.js'
import { planAction } from '../actions/plan-action.js'
import type { RouteRecord } from './route-registry.js'

/** All that is known about a route after the boot. `AppRoutes.list()` gives these. */
export interface RoutePlan extends RouteRecord {
  readonly action: Action
  /** With the server's global middleware. */
  readonly chain: MiddlewareChain
}

/** The part of an action's context that is the same for every route. */
type SharedContext = Pick<ActionContext, 'container' | 'classes' | 'models' | 'warn'>

/** Plans each route's action and middleware, and collects the services they need and their errors. */
export class RoutePlanner {
  readonly #shared: SharedContext
  readonly #middleware: MiddlewareRegistry
  readonly #roots: WiringRoot[] = []
  readonly #problems: TenonError[] = []
  /** A chain for each middleware by itself, so that one shared by many routes is checked once. */
  readonly #singleChains = new Map<MiddlewareEntry, MiddlewareChain>()
  #checkedRootCount = 0

  constructor(shared: SharedContext, middleware: MiddlewareRegistry) {
    this.#shared = shared
    this.#middleware = middleware
  }

  plan(record: RouteRecord): RoutePlan {
    const { server, route, groupMiddlewareCount } = record
    const label = `${route.methods.join('|')} ${route.host ?? ''}${route.path}`.trim()
    const syntaxWarning = expressSyntaxWarning(route.path)
    if (syntaxWarning) this.#shared.warn(`The route ${label} ${syntaxWarning}`)
    const action = this.attempt((roots) =>
      planAction(route.handler, {
        ...this.#shared,
        route: label,
        placeholders: route.parameters.map(({ name }) => name),
        roots,
        problems: this.#problems,
      }),
    )
    const own = [
      ...route.middleware.slice(0, groupMiddlewareCount),
      ...(action?.classMiddleware ?? []),
      ...route.middleware.slice(groupMiddlewareCount),
      ...(action?.methodMiddleware ?? []),
    ]
    // If planning failed, a problem was recorded, so the empty action never runs.
    return { ...record, action: action ?? { run() {} }, chain: this.chain(server, own, label) }
  }

  /** The server's global middleware, then `own`. */
  chain(server: string, own: readonly MiddlewareEntry[], usedBy: string): MiddlewareChain {
    const entries = [...this.#middleware.global(server), ...own]
    for (const entry of entries) {
      if (this.#singleChains.has(entry)) continue
      const alone = this.#middleware.chain([entry], usedBy)
      this.#problems.push(...alone.problems())
      this.#singleChains.set(entry, alone)
    }
    return this.#middleware.chain(entries, usedBy)
  }

  /** Runs `plan`, which lists the services it needs. A `TenonError` from it becomes a problem. */
  attempt<T>(plan: (roots: WiringRoot[]) => T): T | undefined {
    try {
      return plan(this.#roots)
    } catch (error) {
      if (!(error instanceof TenonError)) throw error
      this.#problems.push(error)
      return undefined
    }
  }

  /** The mistakes in what was planned since the last call. */
  takeProblems(): TenonError[] {
    const roots = [...new Set(this.#roots.slice(this.#checkedRootCount))]
    this.#checkedRootCount = this.#roots.length
    const all = [...this.#problems.splice(0), ...this.#shared.container.problems(roots)]
    return [...new Map(all.map((problem) => [problem.message, problem])).values()]
  }

  /** Builds every singleton that the plans need, so that no request waits for one. */
  async prepare(): Promise<void> {
    await this.#shared.container.prepare([...new Set(this.#roots)])
    for (const chain of this.#singleChains.values()) await chain.prepare()
  }
}

/** Matches Tenon's placeholders without capturing, and captures the parts of Express-only ones. */
const PLACEHOLDER =
  /\{(?:[^{}]|\{[^{}]*\})*\}|(?<=\/):[a-z_$][\w$]*(?=$|[/[\]])|(?<![\w}:]):([a-z_$][\w$]*)(?:\(((?:[^()]|\([^()]*\))*)\)|([*+]))?/gi

/** Express-only syntax is valid but matched literally, so the route would miss its requests. */
function expressSyntaxWarning(path: string): string | undefined {
  const rewritten = path.replaceAll(
    PLACEHOLDER,
    (all, name?: string, regex?: string, repeat?: string) => {
      const constraint = regex ?? (repeat && `.${repeat}`)
      return name ? `{${name}${constraint ? `:${constraint}` : ''}}` : all
    },
  )
  if (rewritten !== path) {
    return `matches ":name" as plain text unless it is a whole segment. Write ${rewritten}`
  }
  const wildcard = /\*|\([^()]*\|[^()]*\)/.exec(path.replaceAll(PLACEHOLDER, ''))?.[0]
  return wildcard && `matches "${wildcard}" as plain text. Write {name:regex}, such as {rest:.*}`
}
