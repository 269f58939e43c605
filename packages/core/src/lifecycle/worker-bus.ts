import { Context, EntryPoints } from '@tenonjs/context'
import {
  Logger,
  sanitizeError,
  TenonError,
  WorkerBus,
  type ServiceContainer,
} from '@tenonjs/contracts'

const MAX_BYTES = 1024 * 1024

type Listener = (message: never) => unknown

/** Delivers messages in this process. A worker's host connects it to the others. */
export class RelayedWorkerBus extends WorkerBus {
  /** Passes a message on to the other workers, whose hosts call `deliver`. */
  relay: ((channel: string, json: string) => void) | undefined
  readonly #container: ServiceContainer
  readonly #subscriptions = new Map<string, Set<{ listener: Listener }>>()

  constructor(container: ServiceContainer) {
    super()
    this.#container = container
  }

  publish(channel: string, message: unknown): void {
    const json = serialize(channel, message)
    this.relay?.(channel, json)
    Context.detach(() => queueMicrotask(() => this.deliver(channel, json)))
  }

  subscribe<T>(channel: string, listener: (message: T) => unknown): () => void {
    const subscription = { listener }
    const subscriptions = this.#subscriptions.get(channel) ?? new Set()
    this.#subscriptions.set(channel, subscriptions.add(subscription))
    return () => {
      if (subscriptions.delete(subscription) && subscriptions.size === 0) {
        this.#subscriptions.delete(channel)
      }
    }
  }

  deliver(channel: string, json: string): void {
    for (const { listener } of Array.from(this.#subscriptions.get(channel) ?? [])) {
      const handle = async (): Promise<void> => {
        try {
          await listener(JSON.parse(json) as never)
        } catch (error) {
          this.#container.get(Logger).error('A WorkerBus listener failed', { channel, error })
        }
      }
      this.#container
        .get(EntryPoints)
        .run({ kind: 'message', name: channel }, handle)
        .catch((error: unknown) => process.emitWarning(sanitizeError(error)))
    }
  }

  /** Drops every subscription, so that no message starts work in an app that is closing. */
  close(): void {
    this.#subscriptions.clear()
  }
}

function serialize(channel: string, message: unknown): string {
  const refuse = (reason: string, cause?: unknown): TenonError =>
    new TenonError('TENON_INVALID_MESSAGE', `a message on "${channel}" ${reason}`, {
      hint: 'Send a small, plain value, such as the id of what changed.',
      cause,
    })
  let json: string
  try {
    json = JSON.stringify(message) ?? 'null'
  } catch (cause) {
    throw refuse('cannot be written as JSON', cause)
  }
  if (Buffer.byteLength(json) > MAX_BYTES) throw refuse('is over the limit of 1 MB')
  return json
}
