import { afterAll, beforeAll } from 'vitest'

interface Stoppable {
  stop?(): Promise<unknown>
}

type Starters = Readonly<Record<string, () => Promise<Stoppable>>>

/**
 * Starts servers side by side before the current file or suite, and stops them after it. Much of a
 * start is waiting, so this is quicker than one at a time. The result is filled once tests run.
 */
export function startTogether<S extends Starters>(
  starters: S,
): { readonly [Name in keyof S]: Awaited<ReturnType<S[Name]>> } {
  const started: Record<string, Stoppable> = {}
  beforeAll(async () => {
    const starts = Object.entries(starters).map(async ([name, start]) => {
      started[name] = await start()
    })
    // If one fails, the others must still be there to stop.
    await Promise.allSettled(starts)
    await Promise.all(starts)
  })
  afterAll(() => Promise.all(Object.values(started).map(async (server) => server.stop?.())))
  return started as never
}
