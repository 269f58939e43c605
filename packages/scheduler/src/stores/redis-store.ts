import type { RedisClient } from '@tenonjs/contracts'
import type { ScheduleRecord, ScheduleStore } from './schedule-store.js'

const CLAIM = `
if tonumber(redis.call('hget', KEYS[1], 'claimedUntil') or 0) >= tonumber(ARGV[1]) then return 0 end
redis.call('hset', KEYS[1], 'claimedUntil', ARGV[2])
return 1`

const LOCK = `
local holder = redis.call('get', KEYS[1])
if holder and holder ~= ARGV[1] then return 0 end
redis.call('set', KEYS[1], ARGV[1], 'px', ARGV[2])
return 1`

const FINISH = `
redis.call('hset', KEYS[1], 'lastRunAt', ARGV[2], 'lastResult', ARGV[3])
if redis.call('get', KEYS[2]) == ARGV[1] then redis.call('del', KEYS[2]) end`

const READ = `return redis.call('hmget', KEYS[1], 'claimedUntil', 'lastRunAt', 'lastResult')`

// The 1 is the format's version. The braces keep both keys on one node of a Cluster.
const recordKey = (name: string): string => `schedule:1:{${name}}`
const lockKey = (name: string): string => `${recordKey(name)}:lock`

export class RedisStore implements ScheduleStore {
  readonly #redis: Pick<RedisClient, 'eval'>

  constructor(redis: Pick<RedisClient, 'eval'>) {
    this.#redis = redis
  }

  async claim(name: string, occurrence: number, until: number): Promise<boolean> {
    return (await this.#redis.eval(CLAIM, 1, recordKey(name), occurrence, until)) === 1
  }

  async lock(name: string, holder: string, leaseMs: number): Promise<boolean> {
    return (await this.#redis.eval(LOCK, 1, lockKey(name), holder, Math.ceil(leaseMs))) === 1
  }

  async finish(name: string, holder: string, startedAt: number, result: string): Promise<void> {
    await this.#redis.eval(FINISH, 2, recordKey(name), lockKey(name), holder, startedAt, result)
  }

  async read(name: string): Promise<ScheduleRecord | undefined> {
    const [until, at, result] = (await this.#redis.eval(READ, 1, recordKey(name))) as (
      string | null
    )[]
    return until || at
      ? {
          claimedUntil: Number(until),
          lastRunAt: at ? Number(at) : undefined,
          lastResult: result ?? undefined,
        }
      : undefined
  }
}
