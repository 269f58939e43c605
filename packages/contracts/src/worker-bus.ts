import { markAbstract } from './source-facts.js'

/** Messages between the workers of one `tenon start`. With no workers, they stay in the process. */
export abstract class WorkerBus {
  /**
   * Sends JSON of up to 1 MB to the subscribers in every worker, this one included. Messages from
   * one sender arrive in order. A worker that is not running at the time misses them.
   */
  abstract publish(channel: string, message: unknown): void
  /** Calls `listener` for each message, in a context of its own. Returns a way to stop. */
  abstract subscribe<T = unknown>(channel: string, listener: (message: T) => unknown): () => void
}

markAbstract(WorkerBus)
