import {
  assertShape,
  MAX_TIMER_MS,
  parseDuration,
  shape,
  type Duration,
  type Shape,
} from '@tenonjs/support'
import { CALL_KEYS, callOf, onAbort, throwIfAborted, type Call, type CallOptions } from './call.js'
import { BulkheadFullError } from './failures.js'

export interface BulkheadLimits {
  /** Calls that run at once. Default 10. */
  readonly concurrency?: number | undefined
  /** Calls that may wait for their turn. Default 100. */
  readonly maxWaiting?: number | undefined
  /** How long one may wait. Default `'30s'`. */
  readonly waitTimeout?: Duration | undefined
}

export interface BulkheadOptions extends BulkheadLimits, CallOptions {
  readonly name: string
}

export const BULKHEAD_KEYS: Readonly<Record<keyof BulkheadLimits, Shape>> = {
  concurrency: shape.integer({ min: 1 }),
  maxWaiting: shape.integer({ min: 0 }),
  waitTimeout: shape.positiveDuration(),
}

const OPTIONS = shape.object({ ...BULKHEAD_KEYS, ...CALL_KEYS }, ['name'])

interface Semaphore {
  running: number
  readonly waiting: Set<() => void>
}

/** Holds a key only while a call of it runs. */
const semaphores = new Map<string, Semaphore>()

function waitForTurn({ waiting }: Semaphore, waitTimeout: Duration, call: Call): Promise<void> {
  return new Promise((resolve, reject) => {
    const leave = (): void => {
      waiting.delete(enter)
      clearTimeout(timer)
      stopListening()
    }
    const enter = (): void => {
      leave()
      resolve()
    }
    const giveUp = (reason: Error): void => {
      leave()
      reject(reason)
    }
    const timer = setTimeout(
      () => giveUp(new BulkheadFullError(call.label, `no turn came in ${waitTimeout}`)),
      Math.min(parseDuration(waitTimeout), MAX_TIMER_MS),
    )
    const stopListening = onAbort(call, giveUp)
    waiting.add(enter)
  })
}

export async function runBulkhead<T>(
  work: () => T,
  { concurrency = 10, maxWaiting = 100, waitTimeout = '30s' }: BulkheadLimits,
  call: Call,
): Promise<Awaited<T>> {
  throwIfAborted(call)
  const semaphore = semaphores.get(call.key) ?? { running: 0, waiting: new Set() }
  semaphores.set(call.key, semaphore)
  const { running, waiting } = semaphore
  if (running < concurrency) semaphore.running++
  // The caller resumes from its own await, and so in its own context.
  else if (waiting.size < maxWaiting) await waitForTurn(semaphore, waitTimeout, call)
  else throw new BulkheadFullError(call.label, `${running} running and ${waiting.size} waiting`)
  try {
    return await work()
  } finally {
    // The place passes straight to the first in line, so that no newcomer overtakes it.
    const [next] = waiting
    if (next) next()
    else if (--semaphore.running === 0) semaphores.delete(call.key)
  }
}

/** Runs `work` when fewer than `concurrency` calls of this name are running. */
export async function bulkhead<T>(work: () => T, options: BulkheadOptions): Promise<Awaited<T>> {
  assertShape(OPTIONS, options, 'bulkhead() options')
  return await runBulkhead(work, options, callOf(work, options))
}
