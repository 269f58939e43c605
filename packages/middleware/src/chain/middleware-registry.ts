import type { ServiceContainer } from '@tenonjs/contracts'
import { assertShape } from '@tenonjs/support'
import { EntryResolver } from './entry-resolver.js'
import { createChain, type MiddlewareChain } from './middleware-chain.js'
import {
  middlewaresShape,
  type MiddlewareEntry,
  type MiddlewaresConfig,
} from './middleware-entry.js'

/** Knows the aliases, groups and global middleware, and makes chains from lists of entries. */
export class MiddlewareRegistry {
  readonly #config: MiddlewaresConfig
  readonly #container: ServiceContainer | undefined

  /** Without a container, each middleware class is built with no arguments. */
  constructor(config: MiddlewaresConfig = {}, container?: ServiceContainer) {
    assertShape(middlewaresShape, config, 'middlewares config')
    this.#config = config
    this.#container = container
  }

  /** The global middleware of a server. */
  global(server: string): readonly MiddlewareEntry[] {
    const lists = this.#config.global ?? {}
    return (Object.hasOwn(lists, server) ? lists[server] : undefined) ?? []
  }

  /**
   * Expands aliases and groups, sorts by priority and drops repeats. Mistakes do not throw here:
   * the chain's `problems()` lists them.
   * @param entries Outermost first: global, then group or class, then route or method.
   * @param usedBy Whose middleware this is, to name in errors: `'GET /users'`.
   */
  chain(entries: readonly MiddlewareEntry[], usedBy = 'a middleware chain'): MiddlewareChain {
    return createChain(new EntryResolver(this.#config, entries, usedBy), this.#container, usedBy)
  }
}
