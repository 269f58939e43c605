import type { Application } from './application.js'
import type { Config } from './config.js'
import type { EventType, ListenerEntry } from './event-dispatcher.js'
import type { Implementation, ServiceContainer } from './service-container.js'
import type { TenonError } from './tenon-error.js'
import type { Class, Token } from './token.js'

/** Tokens with what implements them, as pairs or as a `Map`. */
export type BindingMap = Iterable<readonly (Token | Implementation<unknown>)[]>

/** Events with their listener classes, as pairs or as a `Map`. */
export type ListenerMap = Iterable<readonly (EventType | readonly Class<object>[])[]>

/** What a service provider may have. Every member is optional. */
export interface ServiceProviderHooks {
  /** Services to build anew each time. */
  readonly bindings?: BindingMap
  /** Services to build once. */
  readonly singletons?: BindingMap
  readonly listen?: ListenerMap
  /** Subscriber classes, or any other entry that the `listeners` config takes. */
  readonly subscribe?: readonly ListenerEntry[]
  /** Defers the provider until one of these tokens is first resolved. */
  readonly provides?: readonly Token[]
  /** Defers the provider until one of these events fires. */
  readonly when?: readonly EventType[]
  /** Binds services. Other providers may not have registered yet. */
  register?(): void | Promise<void>
  /** Reports mistakes, after every `register()`. It must open no port or connection. */
  check?(): readonly TenonError[] | Promise<readonly TenonError[]>
  /** Runs once the wiring is checked. With `@Inject()` on it, its parameters are injected. */
  boot?(...services: never[]): void | Promise<void>
}

/**
 * Code that runs while an app starts, with any members of {@link ServiceProviderHooks}.
 * Extending this class is optional: it only keeps what the constructor is given.
 */
export abstract class ServiceProvider {
  protected readonly container: ServiceContainer
  protected readonly config: Config

  constructor(protected readonly app: Application) {
    this.container = app.container
    this.config = app.config
  }
}
