import {
  createAnnotation,
  type Annotation,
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
