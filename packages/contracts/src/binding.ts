import type { ServiceContainer } from './service-container.js'
import type { Class, Token } from './token.js'

/** How long an instance lives: for the application, for one request, or for one injection. */
export type Scope = 'singleton' | 'scoped' | 'transient'

/** Arguments given by parameter name. */
export type NamedParameters = Readonly<Record<string, unknown>>

export type Factory<T = unknown> = (
  container: ServiceContainer,
  params: NamedParameters,
) => T | Promise<T>

/** A factory that is itself built by the container. */
export type FactoryClass<T = unknown> = Class<{ create: Factory<T> }>

export interface InjectOptions {
  /** With `false`, a service that is not bound arrives as `undefined`. */
  readonly required?: boolean
  /** With `true`, a proxy arrives, and the service is built on first use. */
  readonly lazy?: boolean
}

/** An entry of an `inject` list: a token, a function that gives one, or a config key. */
export type Dependency =
  | Token
  | (() => Token)
  | (InjectOptions & { readonly token: Token | (() => Token) })
  | { readonly config: string; readonly default?: unknown }

interface BindingBase<T> {
  readonly provide: Token<T>
  /** `'singleton'` unless stated here or by the class's `@Injectable`. */
  readonly scope?: Scope
  /** Among components' bindings for one token the highest wins. The app's own always wins. */
  readonly priority?: number
  /** A class's constructor arguments, or the services that a factory asks for. */
  readonly inject?: readonly Dependency[]
}

/** Says how the container gets the service for a token. */
export type Binding<T = unknown> = BindingBase<T> &
  (
    | { readonly useClass: Class<T> }
    | { readonly useValue: T }
    | {
        readonly useFactory: Factory<T> | FactoryClass<T>
        /**
         * With `false`, on a scoped binding, the factory holds the instance: it is asked on each
         * use, and what it returns is never cached nor disposed.
         */
        readonly managed?: boolean
      }
    | { readonly useExisting: Token<T> }
  )
