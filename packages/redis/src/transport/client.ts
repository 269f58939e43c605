import { setImmediate } from 'node:timers'
import type { Cluster, Redis, RedisKey } from 'ioredis'
import { loadLibrary } from './library.js'
import type { Client } from './job.js'

export const isCluster = (client: Client): client is Cluster => client.isCluster

/** The client itself, or those it has for a Cluster's nodes. */
export const nodesOf = (client: Client): Redis[] => (isCluster(client) ? client.nodes() : [client])

/** Its status lags behind a socket that is closing. */
export function isUsable(client: Client): boolean {
  return client.status === 'ready' && (isCluster(client) || client.stream.writable)
}

/** Closes at once, without waiting for a server that may be frozen. */
export function destroy(client: Client): void {
  const nodes = nodesOf(client)
  if (client.status !== 'end') client.disconnect()
  for (const node of nodes) node.stream?.destroy()
}

/** A Cluster queues commands for a node while connecting to it, and would send them late. */
export function abortHandshakes(client: Client): void {
  for (const node of nodesOf(client)) {
    if (node.status === 'connecting' || node.status === 'connect') destroy(node)
  }
}

/**
 * Gathers what is sent in this turn of the event loop into one write for each server. The
 * auto-pipelining of ioredis would hold commands back behind a stuck batch, and reorder some.
 */
export function gatherWrites(client: Client, onWritten: () => void): void {
  const sockets = nodesOf(client).flatMap((node) => (node.status === 'ready' ? [node.stream] : []))
  for (const socket of sockets) socket.cork()
  setImmediate(() => {
    for (const socket of sockets) socket.uncork()
    onWritten()
  })
}

/** The client of the server that has `key`, as far as is known. */
export function nodeFor(client: Client, key: RedisKey): Redis | undefined {
  if (!isCluster(client)) return client
  const { Command } = loadLibrary()
  const slot = new Command('get', [key], { keyPrefix: client.options.keyPrefix }).getSlot()
  const master = client.slots[slot!]?.[0]
  return client.nodes().find(({ options }) => `${options.host}:${options.port}` === master)
}

/** Every master. A Cluster forgets a node that went down, so the list is fetched anew. */
export async function mastersOf(client: Client): Promise<Redis[]> {
  if (!isCluster(client)) return [client]
  return new Promise((resolve, reject) => {
    client.refreshSlotsCache((error) => (error ? reject(error) : resolve(client.nodes('master'))))
  })
}
