/** The state of one key's window. */
export interface ThrottleCount {
  readonly count: number
  /** Milliseconds until the window ends. */
  readonly msLeft: number
}

/** Where a `RateLimiter` keeps its counts. */
export interface ThrottleStore {
  /** Adds to a key's count in one atomic step, and opens a window of `windowMs` if it has none. */
  increment(key: string, amount: number, windowMs: number): Promise<ThrottleCount>
  /** `undefined` if the key has no open window. */
  get(key: string): Promise<ThrottleCount | undefined>
  delete(key: string): Promise<void>
}
