/**
 * The commands that stores send to Redis. A connection of `@tenonjs/redis` has them all, and so do
 * ioredis's `Redis` and `Cluster`. A store takes the `Pick` that it needs, and never closes it.
 */
export interface RedisClient {
  ping(): Promise<unknown>
  get(key: string): Promise<string | null>
  getBuffer(key: string): Promise<Buffer | null>
  getex(key: string, unit: 'PX', milliseconds: number): Promise<string | null>
  set(key: string, value: string): Promise<unknown>
  psetex(key: string, milliseconds: number, value: string): Promise<unknown>
  del(key: string): Promise<unknown>
  unlink(...keys: string[]): Promise<number>
  publish(channel: string, message: string): Promise<number>
  eval(script: string, keyCount: number, ...args: (string | number | Buffer)[]): Promise<unknown>
}
