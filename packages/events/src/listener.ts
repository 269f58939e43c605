import {
  classAnnotations,
  createAnnotation,
  memberAnnotations,
  type Annotation,
  type Class,
  type EventType,
  type ListenOptions,
} from '@tenonjs/contracts'
import { assertShape, shape } from '@tenonjs/support'

type Priority = Pick<ListenOptions, 'priority'>

interface Listening extends Priority {
  readonly event: EventType | readonly EventType[]
}

// The dispatcher checks the priority, and names the listener.
const OPTIONS = shape.object({ priority: shape.anything() })

/** On a class, sends the event to its `handle` method. On a method, to that method. */
export const Listener: Annotation<
  Listening,
  [event: EventType | readonly EventType[], options?: Priority]
> = createAnnotation('Listener', (event: Listening['event'], options: Priority = {}) => {
  assertShape(OPTIONS, options, '@Listener options')
  return { ...options, event }
})

/** A method of a listener class, and what it listens to. */
export interface ListenerMethod {
  readonly event: unknown
  readonly priority?: number | undefined
  readonly method: string
}

/** The listener methods that a class declares with `@Listener`. */
export function annotatedMethods(target: Class<object>): ListenerMethod[] {
  return [
    ...classAnnotations(target, Listener).map((value) => ({ ...value, method: 'handle' })),
    ...[...memberAnnotations(target, Listener)].flatMap(([method, values]) =>
      values.map((value) => ({ ...value, method: String(method) })),
    ),
  ]
}

/** The listener methods that a class declares with `@Listener` or `static listen`. */
export function declaredMethods(target: Class<object>): ListenerMethod[] {
  const { listen: event, priority } = target as { listen?: unknown; priority?: number }
  return [...annotatedMethods(target), ...(event ? [{ event, priority, method: 'handle' }] : [])]
}
