import { once } from 'node:events'
import { connect, createServer, type AddressInfo } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import type { PinnedProcess } from './pinned-process.js'

export const HOST = '127.0.0.1'
const START_LIMIT_MS = 60_000

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, HOST)
  await once(server, 'listening')
  const { port } = server.address() as AddressInfo
  await once(server.close(), 'close')
  return port
}

export async function untilListening(owner: PinnedProcess, port: number): Promise<void> {
  const deadline = performance.now() + START_LIMIT_MS
  while (owner.alive && performance.now() < deadline) {
    const socket = connect(port, HOST)
    try {
      await once(socket, 'connect')
      return
    } catch {
      await sleep(1)
    } finally {
      socket.destroy()
    }
  }
  throw owner.failure('did not start')
}
