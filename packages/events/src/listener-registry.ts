import {
  EventDispatcher,
  ServiceContainer,
  TenonError,
  type Class,
  type EventType,
  type ListenerEntry,
} from '@tenonjs/contracts'
import { eventTypes, invalidListener } from './dispatcher.js'
import { declaredMethods, type ListenerMethod } from './listener.js'

type Handlers = Record<string, ((argument: object) => unknown) | undefined>

/** Attaches entries of the `listeners` config to a dispatcher. The container builds their classes. */
export class ListenerRegistry {
  static readonly inject = [EventDispatcher, ServiceContainer]

  readonly #events: EventDispatcher
  readonly #container: ServiceContainer
  /** By class and method, the events that it is already attached to. */
  readonly #attached = new Map<Class<object>, Map<string, Set<EventType>>>()
  /** For each subscriber class, whether its `subscribe()` has been called. */
  readonly #subscribers = new Map<Class<object>, boolean>()
  readonly #problems: TenonError[] = []

  constructor(events: EventDispatcher, container: ServiceContainer) {
    this.#events = events
    this.#container = container
  }

  /** Attaches an entry, once. A mistake in it is kept for `problems()`. */
  add(entry: ListenerEntry): void {
    this.#collectProblem(() => {
      if (typeof entry === 'function') this.#addClass(entry, declaredMethods(entry, true))
      else if ('listener' in entry) this.#attach(entry.listener, { method: 'handle', ...entry })
      else {
        const options = { priority: entry.priority, name: '(function)' }
        this.#events.listen(entry.event, (event) => entry.handle(event as never), options)
      }
    })
  }

  /** Like `add`, for a class that the scan found and nobody listed. */
  addScanned(target: Class<object>): void {
    this.#collectProblem(() => this.#addClass(target, declaredMethods(target, false)))
  }

  /** The listener classes, for the container to check and build. */
  classes(): Class<object>[] {
    return [...new Set([...this.#attached.keys(), ...this.#subscribers.keys()])]
  }

  /** Returns and clears the mistakes found so far. */
  problems(): TenonError[] {
    return this.#problems.splice(0)
  }

  /** Calls `subscribe(events)` on each new subscriber. Stays synchronous if there is none. */
  subscribe(): Promise<void> | undefined {
    const [target] = [...this.#subscribers].find(([, done]) => !done) ?? []
    if (!target) return undefined
    this.#subscribers.set(target, true)
    return this.#call(target, 'subscribe', this.#events).then(() => this.subscribe())
  }

  #collectProblem(work: () => void): void {
    try {
      work()
    } catch (error) {
      if (!(error instanceof TenonError)) throw error
      this.#problems.push(error)
    }
  }

  #addClass(target: Class<object>, methods: readonly ListenerMethod[]): void {
    for (const method of methods) this.#attach(target, method)
    if (methods.length > 0 || this.#subscribers.has(target)) return
    if (typeof (target.prototype as Handlers).subscribe !== 'function') {
      throw invalidListener(
        `${target.name} listens to no event`,
        'Add @Listener(EventClass), `static listen = [EventClass]` or a subscribe(events) method.',
      )
    }
    this.#subscribers.set(target, false)
  }

  #attach(target: Class<object>, { event, method, priority }: ListenerMethod): void {
    const name = method === 'handle' ? target.name : `${target.name}.${method}`
    const methods = this.#attached.get(target) ?? new Map<string, Set<EventType>>()
    const attached = methods.get(method) ?? new Set()
    this.#attached.set(target, methods.set(method, attached))
    if (typeof (target.prototype as Handlers)[method] !== 'function') {
      throw invalidListener(
        `${target.name} has no ${method}() method`,
        `Add ${method}(event) to it.`,
      )
    }
    const added = eventTypes(event, name).filter((type) => !attached.has(type))
    if (added.length === 0) return
    for (const type of added) attached.add(type)
    this.#events.listen(added, (instance) => this.#call(target, method, instance), {
      priority,
      name,
    })
  }

  async #call(target: Class<object>, method: string, argument: object): Promise<void> {
    const instance = (await this.#container.getAsync(target)) as Handlers
    await instance[method]!(argument)
  }
}
