import { markAbstract } from './source-facts.js'
import type { AbstractClass, Class } from './token.js'

/** An event's class, or that class's name. Subclasses match too. */
export type EventType<E = object> = AbstractClass<E> | string

export interface ListenOptions {
  /** The highest runs first. Default 0. */
  readonly priority?: number
  /** Removes the listener before its first call. */
  readonly once?: boolean
  /** The name in listings and errors. */
  readonly name?: string
}

/** A listener as listings show it. */
export interface ListenerInfo {
  readonly event: string
  readonly listener: string
  readonly priority: number
}

/** An entry of the `listeners` config: a listener class, or an event with what handles it. */
export type ListenerEntry =
  | Class<object>
  | ({ readonly event: EventType | readonly EventType[]; readonly priority?: number } & (
      | { readonly listener: Class<object>; readonly method?: string }
      | { handle(event: never): unknown }
    ))

export abstract class EventDispatcher {
  /** @returns a function that removes the listener. */
  abstract listen<E extends object>(
    event: EventType<E> | readonly EventType<E>[],
    listener: (event: E) => unknown,
    options?: ListenOptions,
  ): () => void
  /** Runs the listeners one after another. One that throws ends the dispatch with its error. */
  abstract dispatch<E extends object>(event: E): Promise<E>
  /** Lets hot code skip making an event that nobody hears. */
  abstract hasListeners(event: AbstractClass<object>): boolean
  abstract listeners(): ListenerInfo[]
}

markAbstract(EventDispatcher)
