import { AsyncLocalStorage } from 'node:async_hooks'
import { Container } from '@tenonjs/container'
import { Context } from '@tenonjs/context'
import {
  messageOf,
  TenonError,
  type Binding,
  type BootWarnings,
  type Token,
} from '@tenonjs/contracts'
import type { ConfigLayer } from '../config/config-layer.js'
import type { ListEntry } from '../config/config-repository.js'
import { andFinally, type MaybeAsync } from './maybe-async.js'

/** A binding's source, lowest first: a component, the app's files, `createApp({ config })`. */
export type Precedence = ConfigLayer['kind']

const PRECEDENCE: Readonly<Record<Precedence, number>> = { component: 0, file: 1, override: 2 }

/** A container in which the app's bindings win over components', however each was made. */
export class AppContainer extends Container {
  readonly pendingLoads = new PendingLoads()
  readonly #precedences = new Map<Token, number>()
  /** Registrations overlap when a provider registers another and does not wait for it. */
  readonly #registrations: { precedence: Precedence }[] = []

  constructor(warnings: BootWarnings) {
    super({ scopes: Context, onWarning: (message) => warnings.add(message) })
  }

  override define<T>(binding: Binding<T>): this {
    // The base class binds itself before this one's fields exist.
    const precedence = #precedences in (this as object) ? this.registering : undefined
    if (precedence === undefined) return super.define(binding)
    return this.isOverridden(binding?.provide, precedence)
      ? this
      : this.#defineAs(precedence, binding)
  }

  /** A deferred provider binds its tokens before it boots, so this also waits for its boot. */
  override getAsync<T = unknown>(token: Token<T>): Promise<T> {
    const loading = this.pendingLoads.pending(token)
    return loading ? loading.then(() => super.getAsync(token)) : super.getAsync(token)
  }

  /** The singletons that `get` cannot serve until they are prepared. */
  unprepared(): Token[] {
    return this.bindings()
      .filter((one) => one.async && one.scope === 'singleton' && !one.resolved)
      .map(({ token }) => token)
  }

  /** The precedence of the service provider that is registering, if one is. */
  get registering(): Precedence | undefined {
    return this.#registrations.at(-1)?.precedence
  }

  /** Binds the winner for each token among the `dependencies` entries. Returns their mistakes. */
  defineAll(entries: readonly ListEntry<Binding>[]): TenonError[] {
    const winners = new Map<Token, ListEntry<Binding>>()
    for (const entry of entries) {
      const current = winners.get(entry.item.provide)
      const competes = current && entry.layer.kind === 'component'
      if (competes && (current.item.priority ?? 0) > (entry.item.priority ?? 0)) continue
      winners.set(entry.item.provide, entry)
    }
    return [...winners.values()].flatMap(({ item, layer }) => {
      try {
        this.#defineAs(layer.kind, item)
        return []
      } catch (cause) {
        const summary = `${layer.source} has an invalid entry in dependencies`
        return [
          new TenonError('TENON_INVALID_CONFIG', summary, { details: [messageOf(cause)], cause }),
        ]
      }
    })
  }

  isOverridden(token: Token, precedence: Precedence): boolean {
    return (this.#precedences.get(token) ?? 0) > PRECEDENCE[precedence]
  }

  /** Until the returned function is called, ignores bindings for tokens that a higher precedence holds. */
  registerAs(precedence: Precedence): () => void {
    const registration = { precedence }
    this.#registrations.push(registration)
    return () => void this.#registrations.splice(this.#registrations.indexOf(registration), 1)
  }

  #defineAs<T>(precedence: Precedence, binding: Binding<T>): this {
    super.define(binding)
    this.#precedences.set(binding.provide, PRECEDENCE[precedence])
    return this
  }
}

/**
 * The providers that are loading in a running app. Other code waits for such a load, but the
 * provider's own code does not, since it would wait for itself.
 */
class PendingLoads {
  readonly #loading = new Map<unknown, Promise<void>>()
  readonly #insideLoad = new AsyncLocalStorage<true>()
  #running = 0

  /** @param keys The keys under which `pending` finds this load. */
  run(keys: readonly unknown[], load: () => MaybeAsync): MaybeAsync {
    this.#running++
    const step = andFinally(
      () => this.#insideLoad.run(true, load),
      () => {
        for (const key of keys) this.#loading.delete(key)
        // An enabled AsyncLocalStorage slows every promise, so it is on only while needed.
        if (--this.#running === 0) this.#insideLoad.disable()
      },
    )
    if (step) for (const key of keys) this.#loading.set(key, step)
    return step
  }

  /** The load that the calling code has to wait for, if there is one. */
  pending(key: unknown): Promise<void> | undefined {
    const loading = this.#loading.get(key)
    return loading && !this.#insideLoad.getStore() ? loading : undefined
  }
}
