import { BATCH_SIZE, serveRounds, type Batch } from './worker.js'

const CONNECTIONS = 10

const create = async (): Promise<{ uses: number }> => ({ uses: 0 })

function leases(callers: number, borrow: () => Promise<void>): Batch {
  const caller = async (): Promise<void> => {
    for (let count = 0; count < BATCH_SIZE / callers; count++) await borrow()
  }
  return async () => {
    await Promise.all(Array.from({ length: callers }, caller))
    return BATCH_SIZE
  }
}

async function genericPool(callers: number, acquireTimeoutMillis?: number): Promise<Batch> {
  const { createPool } = await import('generic-pool')
  const pool = createPool(
    { create, destroy: async () => {} },
    { max: CONNECTIONS, acquireTimeoutMillis },
  )
  return leases(callers, async () => {
    const connection = await pool.acquire()
    connection.uses++
    void pool.release(connection)
  })
}

serveRounds<{ callers: number }>({
  async Tenon({ callers }) {
    const { createPool } = await import('@tenonjs/pool')
    const pool = createPool({ create, maxConnections: CONNECTIONS })
    return leases(callers, async () => {
      const lease = await pool.get()
      lease.connection.uses++
      lease.release()
    })
  },
  'generic-pool': ({ callers }) => genericPool(callers),
  // Tenon limits every wait, to 3 seconds by default. generic-pool does so only if asked.
  'generic-pool with a wait limit': ({ callers }) => genericPool(callers, 3000),
})
