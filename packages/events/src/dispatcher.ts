import {
  classChain,
  EventDispatcher,
  TenonError,
  tokenName,
  type AbstractClass,
  type EventType,
  type ListenerInfo,
  type ListenOptions,
} from '@tenonjs/contracts'
import { assertShape, describeValue, isClass, shape } from '@tenonjs/support'

interface Registration {
  readonly types: readonly EventType[]
  readonly listener: (event: never) => unknown
  readonly name: string
  readonly priority: number
  readonly once: boolean
}

const OPTIONS = shape.object({
  priority: shape.anything(),
  once: shape.boolean(),
  name: shape.string(),
})

// Subtraction alone would give NaN for two infinite priorities.
const byPriority = (a: { priority: number }, b: { priority: number }): number =>
  a.priority === b.priority ? 0 : b.priority - a.priority

const isStopped = (event: { isPropagationStopped?(): boolean }): boolean =>
  event.isPropagationStopped?.() === true

/** Sends each event to the listeners of its class and of its parent classes. */
export class Dispatcher extends EventDispatcher {
  readonly #registrations = new Set<Registration>()
  #byClass = new WeakMap<object, readonly Registration[]>()

  listen<E extends object>(
    event: EventType<E> | readonly EventType<E>[],
    listener: (event: E) => unknown,
    options: ListenOptions = {},
  ): () => void {
    if (typeof listener !== 'function') {
      throw invalidListener(`a listener is ${describeValue(listener)}`, 'Give a function.')
    }
    assertShape(OPTIONS, options, 'listen() options')
    const { priority = 0, once = false, name = listener.name || '(function)' } = options
    if (typeof priority !== 'number' || Number.isNaN(priority)) {
      throw invalidListener(
        `the priority of ${name} is ${describeValue(priority)}`,
        'Give a number.',
      )
    }
    const registration = { types: eventTypes(event, name), listener, name, priority, once }
    this.#registrations.add(registration)
    this.#byClass = new WeakMap()
    return () => this.#remove(registration)
  }

  async dispatch<E extends object>(event: E): Promise<E> {
    if (typeof event !== 'object' || event === null) {
      throw new TenonError('TENON_INVALID_EVENT', `cannot dispatch ${describeValue(event)}`, {
        hint: "Dispatch an instance of the event's class: dispatch(new UserRegistered(user)).",
      })
    }
    const type = (Object.getPrototypeOf(event)?.constructor ?? Object) as AbstractClass
    let queue = this.#matching(type)
    if (queue[0]?.priority === Infinity) {
      // These listeners load deferred providers, whose own listeners must get this event too.
      await this.#run(
        queue.filter(({ priority }) => priority === Infinity),
        event,
      )
      queue = this.#matching(type).filter(({ priority }) => priority !== Infinity)
    }
    if (queue.length > 0) await this.#run(queue, event)
    return event
  }

  hasListeners(event: AbstractClass<object>): boolean {
    return this.#matching(event).length > 0
  }

  listeners(): ListenerInfo[] {
    return [...this.#registrations]
      .flatMap(({ types, name, priority }) =>
        types.map((type) => ({ event: tokenName(type), listener: name, priority })),
      )
      .toSorted((a, b) => a.event.localeCompare(b.event, 'en') || byPriority(a, b))
  }

  async #run(queue: readonly Registration[], event: object): Promise<void> {
    for (const registration of queue) {
      if (isStopped(event)) return
      if (!this.#registrations.has(registration)) continue
      if (registration.once) this.#remove(registration)
      await registration.listener(event as never)
    }
  }

  #remove(registration: Registration): void {
    if (this.#registrations.delete(registration)) this.#byClass = new WeakMap()
  }

  #matching(type: AbstractClass): readonly Registration[] {
    let found = this.#byClass.get(type)
    if (!found) {
      const keys = new Set<unknown>([...classChain(type), Object].flatMap((c) => [c, c.name]))
      found = [...this.#registrations]
        .filter(({ types }) => types.some((candidate) => keys.has(candidate)))
        .toSorted(byPriority)
      this.#byClass.set(type, found)
    }
    return found
  }
}

/** An event that a listener can keep from the listeners after it. */
export class StoppableEvent {
  #stopped = false

  stopPropagation(): void {
    this.#stopped = true
  }

  /** The dispatcher asks any event that has this method, whatever its class. */
  isPropagationStopped(): boolean {
    return this.#stopped
  }
}

/** Events are matched by class, so a name such as `'user.created'` would never be heard. */
const isClassName = (value: unknown): boolean =>
  typeof value === 'string' && /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(value)

/** Turns one event type or several into a checked list. */
export function eventTypes(given: unknown, listener: string): EventType[] {
  const types: unknown[] = Array.isArray(given) ? given : [given]
  const wrong = types.findIndex((type) => !isClass(type) && !isClassName(type))
  if (types.length > 0 && wrong === -1) return types as EventType[]
  const what = types.length === 0 ? 'no event' : describeValue(types[wrong])
  throw invalidListener(
    `${listener} listens to ${what}`,
    "Give an event's class, or that class's name. A class is undefined if its file imports the listener's.",
  )
}

export function invalidListener(summary: string, hint: string): TenonError {
  return new TenonError('TENON_INVALID_LISTENER', summary, { hint })
}
