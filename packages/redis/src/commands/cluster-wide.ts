import { invalidCall } from '../redis-errors.js'
import { mastersOf } from '../transport/client.js'
import type { Client } from '../transport/job.js'
import { issue, type Command } from './command.js'

type Merge = (replies: unknown[]) => unknown

const first: Merge = (replies) => replies[0]

const MERGES = new Map<string, Merge>([
  ['keys', (replies) => replies.flat()],
  ['dbsize', (replies) => (replies as number[]).reduce((sum, size) => sum + size, 0)],
  ['flushdb', first],
  ['flushall', first],
  ['ping', first],
])

const ONE_NODE = 'Send it on a connection to the node itself.'
const REFUSED = new Map([
  ['scan', 'Call scanKeys(pattern).'],
  ['wait', ONE_NODE],
  ['waitaof', ONE_NODE],
])

/** Sends a command. On a Cluster, one that is about all keys goes to every master, not to any one. */
export function dispatch(client: Client, command: Command): Promise<unknown> {
  if (!client.isCluster) return issue(client, command)
  const advice = REFUSED.get(command.name)
  if (advice) {
    throw invalidCall(
      `${command.name.toUpperCase()} would reach only one node of the Cluster`,
      advice,
    )
  }
  const merge = MERGES.get(command.name)
  if (!merge) return issue(client, command)
  return mastersOf(client)
    .then((masters) => Promise.all(masters.map((master) => issue(master, command))))
    .then(merge)
}
