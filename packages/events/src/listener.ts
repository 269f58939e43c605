import {
  classAnnotations,
  classChain,
  createAnnotation,
  memberAnnotations,
  sourceFacts,
  type AbstractClass,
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

/**
 * The listener methods that a class declares with `@Listener`. On a class it is inherited only from
 * an abstract parent: a concrete one listens itself, and the event would be handled twice.
 */
export function annotatedMethods(target: Class<object>): ListenerMethod[] {
  const owner = annotatedClass(target)
  const applies = owner && (owner === target || sourceFacts(owner)?.abstract)
  return [
    ...(applies ? handleMethods(owner) : []),
    ...[...memberAnnotations(target, Listener)].flatMap(([method, values]) =>
      values.map((value) => ({ ...value, method: String(method) })),
    ),
  ]
}

/**
 * The listener methods that a class declares with `@Listener` or `static listen`.
 * @param listed A class that is listed as a listener inherits from a concrete parent too.
 */
export function declaredMethods(target: Class<object>, listed: boolean): ListenerMethod[] {
  const { listen: event, priority } = target as { listen?: unknown; priority?: number }
  const methods = [
    ...annotatedMethods(target),
    ...(event ? [{ event, priority, method: 'handle' }] : []),
  ]
  const owner = annotatedClass(target)
  const hasHandle = methods.some(({ method }) => method === 'handle')
  return listed && owner && !hasHandle ? [...handleMethods(owner), ...methods] : methods
}

/** The class itself or its nearest parent with a `@Listener` on the class. */
function annotatedClass(target: Class<object>): AbstractClass | undefined {
  return classChain(target).find((owner) => classAnnotations(owner, Listener).length > 0)
}

function handleMethods(owner: AbstractClass): ListenerMethod[] {
  return classAnnotations(owner, Listener).map((value) => ({ ...value, method: 'handle' }))
}
