const CLOSERS = [Symbol.asyncDispose, Symbol.dispose, 'close', 'destroy', 'end'] as const

/** Calls the first of the usual closing methods that the connection has. */
export function closeConnection(connection: unknown): unknown {
  const target = Object(connection) as Record<string | symbol, unknown>
  const close = CLOSERS.map((name) => target[name]).find((member) => typeof member === 'function')
  return close?.call(connection)
}
