import { Context } from '@tenonjs/context'
import { TenonError, token, type RequestScope } from '@tenonjs/contracts'
import { assertShape, shape } from '@tenonjs/support'
import type { ServerLogger } from './settings.js'

type Work = () => unknown

const Queue = token<Work[]>('work for after the response')

/**
 * Runs `work` once the response has been sent, in the request's context. A failure is logged, and a
 * shutdown waits for it. In a command or a job, it runs when that context ends.
 *
 * @example afterResponse(() => mailer.sendReceipt(order))
 */
export function afterResponse(work: () => unknown): void {
  assertShape(shape.function(), work, 'argument of afterResponse()')
  const scope = Context.current()
  if (!scope || scope.ended) {
    throw new TenonError('TENON_NO_CONTEXT', 'afterResponse() was called outside a request', {
      hint: 'Call it while handling one. If the request has ended, do the work directly.',
    })
  }
  const queue = Context.getOrSet(Queue, () => [])
  queue.push(work)
  // The server empties the queue before the context ends. Any other context runs it here.
  Context.defer(() => queue.shift()?.())
}

export function hasAfterResponseWork(scope: RequestScope): boolean {
  return Boolean((scope.get(Queue) as Work[] | undefined)?.length)
}

/** Runs the current context's queue in order, with any work that is added meanwhile. */
export async function runAfterResponseWork(logger: ServerLogger): Promise<void> {
  const queue = Context.get(Queue)!
  for (let work = queue.shift(); work; work = queue.shift()) {
    try {
      await work()
    } catch (error) {
      const name = work.name || 'anonymous'
      logger.error(`afterResponse work failed: ${name}`, { error })
    }
  }
}
