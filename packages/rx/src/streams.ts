import { Context, EntryPoints } from '@tenonjs/context'
import {
  EventDispatcher,
  Logger,
  markAbstract,
  TenonError,
  WorkerBus,
  type AbstractClass,
  type ServiceContainer,
} from '@tenonjs/contracts'
import { HttpError, HttpResponse, type HttpRequest } from '@tenonjs/http-message'
import { installHint } from '@tenonjs/support/component'
import { from, Observable, ReplaySubject, Subject, takeUntil, type Subscription } from 'rxjs'

/** Values go in with `next`, and come out of `values`. */
export interface Channel<T> {
  next(value: T): void
  readonly values: Observable<T>
}

export interface RouteStreamOptions {
  readonly middleware?: readonly string[]
  /** Answers the request, which is emitted only if this succeeds. Default: a 202. */
  readonly handler?: (request: HttpRequest) => unknown
}

export type AddRoute = (
  method: string,
  path: string,
  handler: (request: HttpRequest) => unknown,
  middleware: string[],
) => void

const MAX_WAITING = 10_000

export const ADD_ROUTE: unique symbol = Symbol('add route')
export const END: unique symbol = Symbol('end')

/**
 * Makes observables that complete when the app shuts down. They emit outside any request, so that
 * a batch does not run in the context of whichever request filled it.
 */
export class Streams {
  [ADD_ROUTE]: AddRoute | undefined
  readonly #container: ServiceContainer
  readonly #ended = new ReplaySubject<void>(1)
  readonly #topics = new Map<string, Subject<unknown>>()
  readonly #subscriptions = new Set<Subscription>()
  readonly #running = new Set<Promise<void>>()

  /** @internal */
  constructor(container: ServiceContainer) {
    this.#container = container
  }

  events<Event extends object>(type: AbstractClass<Event>): Observable<Event> {
    return this.#source(
      new Observable<Event>((subscriber) =>
        this.#container
          .get(EventDispatcher)
          .listen(type, (event) => subscriber.next(event), { name: 'an observable' }),
      ),
    )
  }

  /** Runs `work` for each subscriber, in a context of its own. Its signal aborts when they unsubscribe. */
  work<T>(work: (signal: AbortSignal) => T | PromiseLike<T>): Observable<T> {
    return this.#source(
      new Observable<T>((subscriber) => {
        const controller = new AbortController()
        const result = this.#container
          .get(EntryPoints)
          .run({ kind: 'rx', name: 'work' }, (stopping) =>
            work(AbortSignal.any([stopping, controller.signal])),
          )
        from(result).subscribe(subscriber)
        return () => controller.abort()
      }),
    )
  }

  iterable<T>(source: AsyncIterable<T>): Observable<T> {
    return this.#source(from(source))
  }

  /** Adds a route, and emits its requests. While nobody subscribes, it answers 503. */
  route(
    method: string,
    path: string,
    { middleware = [], handler }: RouteStreamOptions = {},
  ): Observable<HttpRequest> {
    const addRoute = this[ADD_ROUTE]
    if (!addRoute)
      throw new TenonError('TENON_PACKAGE_MISSING', 'a route needs @tenonjs/http-server', {
        hint: installHint('@tenonjs/http-server'),
      })
    const requests = new Subject<HttpRequest>()
    const handle = async (request: HttpRequest): Promise<unknown> => {
      if (!requests.observed) throw new HttpError(503)
      const answer = handler ? await handler(request) : HttpResponse.empty({ status: 202 })
      requests.next(request)
      return answer
    }
    addRoute(method, path, handle, [...middleware])
    return this.#source(requests)
  }

  /** A topic of the message bus of this process. Values are passed as they are. */
  topic<T>(name: string): Channel<T> {
    const values = new Observable<T>((subscriber) => {
      const subject = this.#topics.get(name) ?? new Subject()
      this.#topics.set(name, subject)
      const subscription = (subject as Subject<T>).subscribe((value) => subscriber.next(value))
      return () => {
        subscription.unsubscribe()
        if (!subject.observed) this.#topics.delete(name)
      }
    })
    return { next: (value) => this.#topics.get(name)?.next(value), values: this.#source(values) }
  }

  /** A subject that spans the workers of one `tenon start`. Values travel as JSON of up to 1 MB. */
  shared<T>(name: string): Channel<T> {
    const [bus, channel] = [this.#container.get(WorkerBus), `tenon:rx:${name}`]
    return {
      next: (value) => bus.publish(channel, value),
      values: this.#source(
        new Observable<T>((subscriber) =>
          bus.subscribe<T>(channel, (value) => subscriber.next(value)),
        ),
      ),
    }
  }

  /** Handles values in turn, each in a context of its own. A failure is logged, and a shutdown waits for the rest. */
  subscribe<T>(source: Observable<T>, handler: (value: T) => unknown): Subscription {
    const [entryPoints, logger] = [this.#container.get(EntryPoints), this.#container.get(Logger)]
    const report = (error: unknown): void => logger.error('A subscriber failed', { error })
    let last = Promise.resolve()
    let waiting = 0
    const next = (value: T): void => {
      if (waiting >= MAX_WAITING)
        return logger.error(`A subscriber is ${MAX_WAITING} values behind, and misses one`)
      waiting++
      const running = last
        .then(() => entryPoints.run({ kind: 'rx', name: 'subscriber' }, () => handler(value)))
        .catch(report)
        .then(() => {
          waiting--
          this.#running.delete(running)
        })
      this.#running.add((last = running))
    }
    const subscription = source.subscribe({ next, error: report })
    this.#subscriptions.add(subscription)
    subscription.add(() => this.#subscriptions.delete(subscription))
    return subscription
  }

  /** Sources complete first, so that a batch which is not full is still handled. */
  async [END](): Promise<void> {
    this.#ended.next()
    for (const subscription of this.#subscriptions) subscription.unsubscribe()
    await Promise.all(this.#running)
  }

  #source<T>(source: Observable<T>): Observable<T> {
    return new Observable<T>((subscriber) =>
      source.pipe(takeUntil(this.#ended)).subscribe({
        next: (value) => Context.detach(() => subscriber.next(value)),
        error: (error: unknown) => Context.detach(() => subscriber.error(error)),
        complete: () => Context.detach(() => subscriber.complete()),
      }),
    )
  }
}

markAbstract(Streams)
