import type { Socket } from 'node:net'

/** With larger batches, the two ends would take turns instead of working at once. */
const BATCH_BYTES = 1024

/** Call before a write, so that small messages of one turn leave together. */
export function batchWrites(socket: Socket): void {
  if (socket.writableCorked && socket.writableLength < BATCH_BYTES) return
  if (socket.writableCorked) socket.uncork()
  else process.nextTick(() => socket.uncork())
  socket.cork()
}
