import { createAnnotation, type Annotation, type EventType } from '@tenonjs/contracts'

export interface ListenerOptions {
  /** The highest runs first. Default 0. */
  readonly priority?: number
}

interface Listening extends ListenerOptions {
  readonly event: EventType | readonly EventType[]
}

/** On a class, sends the event to its `handle` method. On a method, to that method. */
export const Listener: Annotation<
  Listening,
  [event: EventType | readonly EventType[], options?: ListenerOptions]
> = createAnnotation('Listener', (event: Listening['event'], options: ListenerOptions = {}) => ({
  ...options,
  event,
}))
