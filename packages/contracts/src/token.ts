/** A class that can be built. */
export type Class<T = unknown> = new (...args: never[]) => T

/** Any class, abstract or not. */
export type AbstractClass<T = unknown> = abstract new (...args: never[]) => T

declare const valueType: unique symbol

/** A token for a type that has no class, made by `token()`. */
export interface TypedToken<T = unknown> {
  readonly tokenName: string
  readonly [valueType]?: T
}

/** What a service is bound to and asked for by. */
export type Token<T = unknown> = AbstractClass<T> | TypedToken<T> | symbol | string

/** The type of the service that a token stands for. */
export type Resolved<K> =
  K extends AbstractClass<infer T> ? T : K extends TypedToken<infer T> ? T : unknown

// A class, because config copies plain objects and a token is known by its identity.
class NamedToken {
  constructor(readonly tokenName: string) {}
}

/** Makes a token for an interface or a plain value. Two calls never give the same token. */
export function token<T>(name: string): TypedToken<T> {
  return Object.freeze(new NamedToken(name))
}

/** Whether a value can serve as a token. Arrow functions and methods cannot. */
export function isToken(value: unknown): value is Token {
  if (typeof value === 'function') return value.prototype !== undefined
  if (typeof value === 'object') return value !== null && 'tokenName' in value
  return typeof value === 'string' || typeof value === 'symbol'
}

/** A token's name, for messages and listings. */
export function tokenName(key: Token): string {
  if (typeof key === 'string') return key
  if (typeof key === 'symbol') return key.description ?? '(symbol)'
  if (typeof key === 'function') return key.name || '(anonymous class)'
  return key.tokenName
}
