import { classAnnotations, memberAnnotations, type Class } from '@tenonjs/contracts'
import { Listener } from './listener.js'

/** A method of a listener class, and what it listens to. */
export interface ListenerMethod {
  readonly event: unknown
  readonly priority?: number | undefined
  readonly method: string
}

/** What a class asks to hear through `@Listener`. */
export function annotatedMethods(target: Class<object>): ListenerMethod[] {
  return [
    ...classAnnotations(target, Listener).map((value) => ({ ...value, method: 'handle' })),
    ...[...memberAnnotations(target, Listener)].flatMap(([method, values]) =>
      values.map((value) => ({ ...value, method: String(method) })),
    ),
  ]
}

/** What a class asks to hear, through `@Listener` or `static listen`. */
export function declaredMethods(target: Class<object>): ListenerMethod[] {
  const { listen: event, priority } = target as { listen?: unknown; priority?: number }
  return [...annotatedMethods(target), ...(event ? [{ event, priority, method: 'handle' }] : [])]
}
