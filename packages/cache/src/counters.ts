import { TenonError } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'
import { untilUncontended } from './contention.js'
import type { Records } from './records.js'
import type { Payloads } from './values/payloads.js'

interface Step {
  readonly by: number
  readonly ttlMs: number
  resolve(total: number): void
  reject(error: unknown): void
}

/** Atomic counters. Steps that arrive during a write go into the next one together. */
export class Counters {
  readonly #records: Records
  readonly #payloads: Payloads
  readonly #queues = new Map<string, Step[]>()

  constructor(records: Records, payloads: Payloads) {
    this.#records = records
    this.#payloads = payloads
  }

  increment(key: string, by: number, ttlMs: number): Promise<number> {
    if (!Number.isSafeInteger(by)) throw notCountable(key, `the step is ${describeValue(by)}`)
    return new Promise((resolve, reject) => {
      const slot = this.#records.slot(key)
      const step = { by, ttlMs, resolve, reject }
      const queue = this.#queues.get(slot)
      if (queue) queue.push(step)
      else void this.#drain(key, slot, [step])
    })
  }

  async #drain(key: string, slot: string, queue: Step[]): Promise<void> {
    this.#queues.set(slot, queue)
    while (queue.length > 0) {
      const steps = queue.splice(0)
      try {
        const totals = await untilUncontended(key, () => this.#apply(key, steps))
        for (const [index, step] of steps.entries()) {
          const total = totals[index]
          if (total === undefined) step.reject(notCountable(key, 'the total would pass 2^53'))
          else step.resolve(total)
        }
      } catch (error) {
        for (const step of steps) step.reject(error)
      }
    }
    this.#queues.delete(slot)
  }

  /** The total after each step; none for a step that overflows. */
  async #apply(key: string, steps: Step[]): Promise<(number | undefined)[] | undefined> {
    const seen = await this.#records.read(key)
    const { value = 0 } = seen
    if (!Number.isSafeInteger(value)) throw notCountable(key, `it holds ${describeValue(value)}`)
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

function notCountable(key: string, reason: string): TenonError {
  return new TenonError('TENON_CACHE_NOT_A_COUNTER', `cannot increment "${key}": ${reason}`, {
    hint: 'A counter and its steps are whole numbers within Number.MAX_SAFE_INTEGER.',
  })
}
