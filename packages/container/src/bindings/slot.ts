import { tokenName } from '@tenonjs/contracts'
import type { Class, Dependency, Factory, Scope, Token } from '@tenonjs/contracts'

/** Where a service comes from. */
export type Source =
  | { readonly kind: 'class' | 'autowired'; readonly target: Class<object> }
  | { readonly kind: 'factory'; readonly factory: Factory | Class<{ create: Factory }> }
  | { readonly kind: 'alias'; readonly target: Token }
  | { readonly kind: 'value'; readonly value: unknown }
  | { readonly kind: 'deferred'; loadNow(): boolean; load(): Promise<void> }

/** A promise of a value in a box, because a promise would unwrap a service that has `then`. */
export type Boxed = Promise<{ readonly value: unknown }>

/** Work that others may wait for. */
export interface Underway {
  readonly by: object
  readonly promise: Boxed
}

/** Holds one shared instance. Forgetting replaces the cell, so work underway fills the old one. */
export class Cell {
  ready = false
  value: unknown = undefined
  /** Set while `getAsync` gathers the dependencies and builds. */
  pending: Underway | undefined = undefined
  /** Set while the factory's own promise is open. */
  creating: Underway | undefined = undefined

  fill(value: unknown): void {
    this.value = value
    this.ready = true
  }
}

export interface SlotOptions {
  readonly inject?: readonly Dependency[] | undefined
  readonly managed?: boolean | undefined
  readonly async?: boolean
}

/** One binding of one container. Binding the token again makes another slot. */
export class Slot {
  readonly token: Token
  readonly source: Source
  readonly scope: Scope
  readonly inject: readonly Dependency[] | undefined
  readonly managed: boolean
  /** Whether its factory is declared `async`. */
  readonly async: boolean
  /** Filled for a singleton only: scoped instances have their cells in the request's scope. */
  cell = new Cell()
  /** Builds the service with no look-up, while the bindings are at `shortcutVersion`. */
  shortcut: (() => unknown) | undefined = undefined
  shortcutVersion = -1
  /** How many builds of it are open: with none, no cycle has to be looked for. */
  openBuilds = 0
  everBuilt = false
  /** Whether a wiring check has reached it. */
  checked = false
  replaced = false

  constructor(token: Token, source: Source, scope: Scope, options: SlotOptions = {}) {
    this.token = token
    this.source = source
    this.scope = scope
    this.inject = options.inject
    this.managed = options.managed ?? true
    this.async = options.async ?? false
    if (source.kind === 'value') this.cell.fill(source.value)
  }

  /** The class that the container builds for it, if it does. */
  get target(): Class<object> | undefined {
    const { source } = this
    return source.kind === 'class' || source.kind === 'autowired' ? source.target : undefined
  }

  get name(): string {
    const { token, target } = this
    const name = tokenName(token)
    return target && target !== token ? `${name} (${tokenName(target)})` : name
  }
}
