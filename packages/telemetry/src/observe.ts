/** Runs `work`, and tells `finish` how it ended. Synchronous work stays synchronous. */
export function observe<T>(work: () => T, finish: (errorType?: string) => void): T {
  const fail = (error: unknown): never => {
    finish(errorTypeOf(error))
    throw error
  }
  const succeed = <Value>(value: Value): Value => {
    finish()
    return value
  }
  let result: T
  try {
    result = work()
  } catch (error) {
    return fail(error)
  }
  return result instanceof Promise ? (result.then(succeed, fail) as T) : succeed(result)
}

/** A code or a class's name. A message is never recorded, since it may quote a value. */
export function errorTypeOf(error: unknown): string {
  if (!(error instanceof Error)) return '_OTHER'
  const { code } = error as { code?: unknown }
  return typeof code === 'string' && /^[A-Z_]{1,60}$/.test(code) ? code : error.constructor.name
}

export const secondsSince = (start: number): number => (performance.now() - start) / 1000
