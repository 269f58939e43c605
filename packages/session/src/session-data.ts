/**
 * The types of your session's keys. Keys that are not listed hold `unknown`.
 *
 * @example
 * declare module '@tenonjs/session' {
 *   interface SessionData { visits: number }
 * }
 */
export interface SessionData {}

type Child<T, Key extends string> = unknown extends T
  ? unknown
  : T extends readonly (infer Item)[]
    ? Item
    : Key extends keyof T
      ? T[Key]
      : T extends Readonly<Record<number, infer Item>>
        ? Item
        : unknown

type At<T, Key extends string> = Key extends `${infer Head}.${infer Rest}`
  ? At<Exclude<Child<T, Head>, null | undefined>, Rest>
  : Child<T, Key>

type PathsFrom<Key> = Key extends string ? Key | `${Key}.${string}` : never

/** A dot path that starts with a key of {@link SessionData}. */
export type DeclaredKey = PathsFrom<keyof SessionData>

/** The type of the value at a dot path. */
export type SessionValue<Key extends string> = Key extends DeclaredKey
  ? At<SessionData, Key>
  : unknown

export type SessionItem<Key extends string> =
  unknown extends SessionValue<Key>
    ? unknown
    : NonNullable<SessionValue<Key>> extends readonly (infer Item)[]
      ? Item
      : never

/** Values by dot path. */
export type SessionEntries = Partial<SessionData> & Record<string, unknown>

export type Fallback<T> = T | (() => T)

/** What a declared key gives when there is a fallback. A fallback of its own type adds nothing. */
export type ValueOr<Key extends string, T> =
  | Exclude<SessionValue<Key>, undefined>
  | (T extends Exclude<SessionValue<Key>, undefined> ? never : T)
