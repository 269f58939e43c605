import { createRequire } from 'node:module'
import type * as Library from 'ioredis'
import type { Cluster, Redis, RedisKey } from 'ioredis'

/** An ioredis client. It serves one connection, and never reconnects. */
export type Client = Redis | Cluster

let library: typeof Library | undefined

/** Loads ioredis at first use, not at boot. It is synchronous, so that no timeout counts it. */
export function loadLibrary(): typeof Library {
  return (library ??= createRequire(import.meta.url)('ioredis') as typeof Library)
}

export const isCluster = (client: Client): client is Cluster => client.isCluster

/** The client itself, or those it has for a Cluster's nodes. */
export const nodesOf = (client: Client): Redis[] => (isCluster(client) ? client.nodes() : [client])

export const readyNodes = (client: Client): Redis[] =>
  nodesOf(client).filter((node) => node.status === 'ready')

/** The status alone still says `ready` while the socket is closing. */
export function isUsable(client: Client): boolean {
  return client.status === 'ready' && (isCluster(client) || client.stream.writable)
}

/** Closes at once, without waiting for a server that may be frozen. */
export function destroy(client: Client): void {
  const nodes = nodesOf(client)
  if (client.status !== 'end') client.disconnect()
  for (const node of nodes) node.stream?.destroy()
}

/** The client of the server that has `key`, as far as is known. */
export function nodeFor(client: Client, key: RedisKey | undefined): Redis | undefined {
  if (!isCluster(client)) return client
  if (key === undefined) return undefined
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
