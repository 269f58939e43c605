import type { Cluster, Redis, RedisKey } from 'ioredis'

/** An ioredis client. Each is used for one connection only, and never reconnects. */
export type Client = Redis | Cluster

/** Something to send, under one deadline. */
export interface Job<T = unknown> {
  /** What it is, for errors: `GET`. */
  readonly label: string
  readonly send: (client: Client) => Promise<T>
  /** Whether it needs a connection to itself. */
  readonly exclusive?: boolean
  /** How long the server may rightly take over it; `Infinity` for no limit. */
  readonly blockMs?: number
  /** A key that it blocks on or watches, which tells a Cluster's node. */
  readonly key?: RedisKey | undefined
}

export const TRANSACTION = 'a transaction'

export interface Runner {
  run<T>(job: Job<T>): Promise<T>
}
