import type { TenonError } from '@tenonjs/contracts'
import { errorFields, errorFrom } from '@tenonjs/support/internal'
import { retryOnConflict } from './async.js'
import { describeType, entryError } from './errors.js'
import type { PayloadCodec } from './payload-codec.js'
import type { RecordStore } from './record-store.js'

interface Increment {
  readonly by: number
  readonly ttlMs: number
  resolve(total: number): void
  reject(error: unknown): void
}

/** Atomic counters. Increments that arrive during a write are combined into the next one. */
export class Counters {
  readonly #records: RecordStore
  readonly #payloads: PayloadCodec
  readonly #queues = new Map<string, Increment[]>()

  constructor(records: RecordStore, payloads: PayloadCodec) {
    this.#records = records
    this.#payloads = payloads
  }

  async increment(key: string, by: number, ttlMs: number): Promise<number> {
    if (!Number.isSafeInteger(by)) throw notCountable(key, `the step is ${notWhole(by)}`)
    const total = new Promise<number>((resolve, reject) => {
      const scopedKey = this.#records.scopedKey(key)
      const step = { by, ttlMs, resolve, reject }
      const queue = this.#queues.get(scopedKey)
      if (queue) queue.push(step)
      else void this.#drain(key, scopedKey, [step])
    })
    try {
      return await total
    } catch (error) {
      throw error instanceof Error ? withOwnStack(error) : error
    }
  }

  async #drain(key: string, scopedKey: string, queue: Increment[]): Promise<void> {
    this.#queues.set(scopedKey, queue)
    while (queue.length > 0) {
      const steps = queue.splice(0)
      try {
        const totals = await retryOnConflict(key, () => this.#apply(key, steps))
        for (const [index, step] of steps.entries()) {
          const total = totals[index]
          if (total === undefined) step.reject(notCountable(key, 'the total would pass 2^53'))
          else step.resolve(total)
        }
      } catch (error) {
        for (const step of steps) step.reject(error)
      }
    }
    this.#queues.delete(scopedKey)
  }

  /** The total after each step; none for a step that overflows. */
  async #apply(key: string, steps: Increment[]): Promise<(number | undefined)[] | undefined> {
    const seen = await this.#records.read(key)
    const { value = 0 } = seen
    if (!Number.isSafeInteger(value)) throw notCountable(key, `the entry holds ${notWhole(value)}`)
    let total = value as number
    const totals = steps.map(({ by }) =>
      Number.isSafeInteger(total + by) ? (total += by) : undefined,
    )
    const expiresAt =
      seen.value === undefined ? Date.now() + steps[0]!.ttlMs : seen.record.expiresAt
    const payload = this.#payloads.encode(key, total)
    return (await this.#records.replace(key, seen, { payload, expiresAt })) && totals
  }
}

/** Combined increments fail with one error, whose stack has none of their callers. */
function withOwnStack(error: Error): Error {
  const copy = errorFrom(errorFields(error), Object.getPrototypeOf(error) as object)
  Error.captureStackTrace(copy, withOwnStack)
  return copy
}

function notWhole(value: unknown): string {
  return typeof value === 'number' ? 'a number that is not a safe integer' : describeType(value)
}

function notCountable(key: string, reason: string): TenonError {
  return entryError('TENON_CACHE_NOT_A_COUNTER', `cannot increment: ${reason}`, key, {
    hint: 'A counter and its steps are whole numbers within Number.MAX_SAFE_INTEGER.',
  })
}
