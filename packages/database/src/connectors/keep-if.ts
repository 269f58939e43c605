import type { Connection } from './connector.js'

/** Keeps a connection if `first` gives `true`, and otherwise closes it. */
export async function keepIf(
  connection: Connection,
  first: (connection: Connection) => Promise<boolean>,
): Promise<Connection | undefined> {
  let keep = false
  try {
    keep = await first(connection)
    return keep ? connection : undefined
  } finally {
    if (!keep) await connection.close()
  }
}
