/** An ioredis client or Cluster, or a connection of `@tenonjs/redis`. The store never closes it. */
export interface RedisCacheClient {
  ping(): Promise<unknown>
  get(key: string): Promise<string | null>
  getBuffer(key: string): Promise<Buffer | null>
  set(key: string, value: string): Promise<unknown>
  psetex(key: string, milliseconds: number, value: string): Promise<unknown>
  unlink(...keys: string[]): Promise<number>
  publish(channel: string, message: string): Promise<number>
  eval(script: string, keyCount: number, ...args: (string | number | Buffer)[]): Promise<unknown>
}

export interface Listener {
  onMessage(message: string): void
  /** Messages may have been missed. */
  onLost(): void
}

/** Runs one command within the store's time limit. */
export type Timed = <T>(command: () => Promise<T>) => Promise<T>

/** What the two kinds of client do differently. */
export interface Dialect {
  readonly isCluster: boolean
  /** Whether the client knows that it has no connection, and would only queue a command. */
  isOffline(): boolean
  /** Whether a command failed for want of an answer, rather than being refused. */
  isOutage(error: Error): boolean
  /** Makes the commands of this tick share one write to the socket. */
  gather(): void
  /** The keys that start with `prefix` on every master, in batches, without the client's own prefix. */
  scan(prefix: string, timed: Timed): AsyncIterable<string[]>
  /** Resolves, with a way to stop, once messages are sure to arrive. */
  subscribe(channel: string, listener: Listener, timeoutMs: number): Promise<() => void>
}

export function globFor(prefix: string): string {
  return `${prefix.replaceAll(/[\\*?[\]]/g, '\\$&')}*`
}
