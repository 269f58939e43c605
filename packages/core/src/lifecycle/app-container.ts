import { Container } from '@tenonjs/container'
import { Context } from '@tenonjs/context'
import { messageOf, TenonError, type Binding, type Token } from '@tenonjs/contracts'
import type { ConfigLayer } from '../config/config-layer.js'
import type { ListEntry } from '../config/config-repository.js'

export type Rank = ConfigLayer['kind']

const RANKS: Readonly<Record<Rank, number>> = { component: 0, file: 1, override: 2 }

/** A container in which the app's bindings win over components', however each was made. */
export class AppContainer extends Container {
  readonly #ranks = new Map<Token, number>()
  /** The rank of the service provider that is registering, if one is. */
  #registering: number | undefined

  constructor() {
    super({ scopes: Context })
  }

  override define<T>(binding: Binding<T>): this {
    // The base class binds itself before this one's fields exist.
    if (!(#ranks in (this as object))) return super.define(binding)
    const outranked =
      this.#registering !== undefined && this.#rankOf(binding?.provide) > this.#registering
    return outranked ? this : super.define(binding)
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
        super.define(item)
        this.#ranks.set(item.provide, RANKS[layer.kind])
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
    return this.#rankOf(token) > RANKS[rank]
  }

  /** Until the returned function is called, ignores bindings for tokens that a higher rank holds. */
  registerAs(rank: Rank): () => void {
    const previous = this.#registering
    this.#registering = RANKS[rank]
    return () => {
      this.#registering = previous
    }
  }

  #rankOf(token: Token): number {
    return this.#ranks.get(token) ?? 0
  }
}
