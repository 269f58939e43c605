import { getKeyIndexes } from '@ioredis/commands'
import type { Operation } from '../connections/connection.js'
import type { Command } from './command.js'

type BlockTime = (args: unknown[]) => number | undefined

const seconds =
  (position: number): BlockTime =>
  (args) =>
    Number(args.at(position)) * 1000
const last = seconds(-1)
const lastInMs: BlockTime = (args) => Number(args.at(-1))

/** Reads the BLOCK option. A group, a consumer or a stream may itself be named BLOCK. */
const blockOption =
  (from: number): BlockTime =>
  (args) => {
    const words = args.map((argument) => String(argument).toUpperCase())
    const position = words.indexOf('BLOCK', from)
    const isOption = position !== -1 && position < words.indexOf('STREAMS', from)
    return isOption ? Number(args[position + 1]) : undefined
  }

const BLOCK_TIMES = new Map<string, BlockTime>([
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

type Blocking = Pick<Operation, 'key'> & {
  readonly exclusive: true
  readonly blockMs: number
}

/** How a command blocks its connection, or `undefined` if it does not. */
export function blockingOf({ name, args }: Command): Blocking | undefined {
  const blockTime = BLOCK_TIMES.get(name)
  if (!blockTime) return undefined
  const flat = args.flat() as (string | Buffer)[]
  const ms = blockTime(flat)
  if (ms === undefined) return undefined
  // Redis refuses a negative or malformed time at once, so such a command does not block.
  const blockMs = ms === 0 ? Infinity : ms > 0 ? ms : 0
  const [keyAt = -1] = blockMs === Infinity ? getKeyIndexes(name, flat) : []
  return { exclusive: true, blockMs, key: flat[keyAt] }
}
