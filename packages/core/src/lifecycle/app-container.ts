import { Container } from '@tenonjs/container'
import { Context } from '@tenonjs/context'
import { messageOf, TenonError, type Binding, type Token } from '@tenonjs/contracts'
import type { ConfigLayer } from '../config/config-layer.js'
import type { ListEntry } from '../config/config-repository.js'
import { LateLoads } from './late-loads.js'

export type Rank = ConfigLayer['kind']

const RANKS: Readonly<Record<Rank, number>> = { component: 0, file: 1, override: 2 }

/** A container in which the app's bindings win over components', however each was made. */
export class AppContainer extends Container {
  readonly lateLoads = new LateLoads()
  readonly #ranks = new Map<Token, number>()
  /** Registrations overlap when a provider registers another and does not wait for it. */
  readonly #open: { rank: Rank }[] = []

  constructor() {
    super({ scopes: Context })
  }

  override define<T>(binding: Binding<T>): this {
    // The base class binds itself before this one's fields exist.
    const rank = #ranks in (this as object) ? this.registering : undefined
    if (rank === undefined) return super.define(binding)
    return this.outranks(binding?.provide, rank) ? this : this.#defineAs(rank, binding)
  }

  /** A deferred provider's token is bound before that provider has booted. */
  override getAsync<T = unknown>(token: Token<T>): Promise<T> {
    const loading = this.lateLoads.pending(token)
    return loading ? loading.then(() => super.getAsync(token)) : super.getAsync(token)
  }

  /** The singletons that `get` cannot serve until they are prepared. */
  unprepared(): Token[] {
    return this.bindings()
      .filter((one) => one.async && one.scope === 'singleton' && !one.resolved)
      .map(({ token }) => token)
  }

  /** The rank of the service provider that is registering, if one is. */
  get registering(): Rank | undefined {
    return this.#open.at(-1)?.rank
  }

  /** Binds the winner for each token among the `dependencies` entries. Returns their mistakes. */
  defineAll(entries: readonly ListEntry<Binding>[]): TenonError[] {
    const winners = new Map<Token, ListEntry<Binding>>()
    for (const entry of entries) {
      const rival = winners.get(entry.item.provide)
      const contest = rival && entry.layer.kind === 'component'
      if (contest && (rival.item.priority ?? 0) > (entry.item.priority ?? 0)) continue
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

  outranks(token: Token, rank: Rank): boolean {
    return (this.#ranks.get(token) ?? 0) > RANKS[rank]
  }

  /** Until the returned function is called, ignores bindings for tokens that a higher rank holds. */
  registerAs(rank: Rank): () => void {
    const registration = { rank }
    this.#open.push(registration)
    return () => void this.#open.splice(this.#open.indexOf(registration), 1)
  }

  #defineAs<T>(rank: Rank, binding: Binding<T>): this {
    super.define(binding)
    this.#ranks.set(binding.provide, RANKS[rank])
    return this
  }
}
