import { getKeyIndexes } from '@ioredis/commands'
import type { Job } from '../transport/job.js'
import type { Command } from './command.js'

type TimeOf = (args: unknown[]) => number | undefined

const seconds =
  (position: number): TimeOf =>
  (args) =>
    Number(args.at(position)) * 1000
const last = seconds(-1)
const lastInMs: TimeOf = (args) => Number(args.at(-1))

/** A group, a consumer or a stream may itself be named BLOCK. */
const blockOption =
  (from: number): TimeOf =>
  (args) => {
    const words = args.map((argument) => String(argument).toUpperCase())
    const position = words.indexOf('BLOCK', from)
    const isOption = position !== -1 && position < words.indexOf('STREAMS', from)
    return isOption ? Number(args[position + 1]) : undefined
  }

const TIMES = new Map<string, TimeOf>([
  ['blpop', last],
  ['brpop', last],
  ['brpoplpush', last],
  ['blmove', last],
  ['bzpopmin', last],
  ['bzpopmax', last],
  ['blmpop', seconds(0)],
  ['bzmpop', seconds(0)],
  ['bzmove', seconds(3)],
  ['blmovem', seconds(4)],
  ['xread', blockOption(0)],
  ['xreadgroup', blockOption(3)],
  ['wait', lastInMs],
  ['waitaof', lastInMs],
])

export type Blocking = Pick<Job, 'key'> & {
  readonly exclusive: true
  readonly blockMs: number
}

/** How a command blocks its connection, or `undefined` if it does not. */
export function blockingOf({ name, args }: Command): Blocking | undefined {
  const timeOf = TIMES.get(name)
  if (!timeOf) return undefined
  const flat = args.flat() as (string | Buffer)[]
  const ms = timeOf(flat)
  if (ms === undefined) return undefined
  // Redis refuses a time that is negative or no number, so that needs no allowance.
  const blockMs = ms === 0 ? Infinity : ms > 0 ? ms : 0
  const [keyAt = -1] = blockMs === Infinity ? getKeyIndexes(name, flat) : []
  return { exclusive: true, blockMs, key: flat[keyAt] }
}
