import { Context } from '@tenonjs/context'
import { TenonError } from '@tenonjs/contracts'
import { HttpRequest } from '@tenonjs/http-message'
import type {
  DeclaredKey,
  Fallback,
  SessionEntries,
  SessionValue,
  ValueOr,
} from './session-data.js'
import { Session } from './session.js'

declare module '@tenonjs/http-message' {
  interface HttpRequest {
    /** The current request's session. The route needs `SessionMiddleware`. */
    session(): Session
  }
}

HttpRequest.macro('session', currentSession)

export function currentSession(): Session {
  const current = Context.get<Session>(Session)
  if (current) return current
  throw new TenonError('TENON_NO_SESSION', 'there is no session here', {
    hint: "Give the route the 'web' middleware group, or SessionMiddleware before whatever uses it.",
  })
}

/** The current request's session. With a key it is `get`, and with an object `put`. */
export function session(): Session
export function session<Key extends DeclaredKey>(key: Key): SessionValue<Key> | undefined
export function session<Key extends DeclaredKey, T = never>(
  key: Key,
  fallback: Fallback<SessionValue<Key> | T>,
): ValueOr<Key, T>
export function session<T = unknown>(key: string): T | undefined
export function session<T>(key: string, fallback: Fallback<T>): NoInfer<T>
export function session(entries: SessionEntries): void
export function session(...args: [key?: string | SessionEntries, fallback?: unknown]): unknown {
  const current = currentSession()
  if (args.length === 0) return current
  const [key, fallback] = args
  return typeof key === 'object' ? current.put(key) : current.get(key as string, fallback)
}
