import { createHash } from 'node:crypto'
import type { Operation } from '../connections/connection.js'
import { invalidCall, isRefusal } from '../redis-errors.js'
import { checkCommand } from './command-rules.js'
import { sendCommand } from './command.js'

const MAX_REMEMBERED = 500

/** Makes the operations that run Lua scripts by their hash. */
export class Scripts {
  readonly #hashes = new Map<string, string>()

  operation(
    source: string,
    keys: readonly unknown[],
    values: readonly unknown[],
    binary: boolean,
  ): Operation {
    const isList = (list: unknown): boolean => Array.isArray(list) && !list.some(Array.isArray)
    if (typeof source !== 'string' || !isList(keys) || !isList(values)) {
      throw invalidCall(
        'runScript() takes Lua source, a flat list of keys and a flat list of arguments',
        "Write runScript('return ARGV[1]', [], ['hello']).",
      )
    }
    const byHash = {
      name: 'evalsha',
      args: [this.#hash(source), keys.length, keys, values],
      binary,
    }
    checkCommand(byHash, 'shared')
    return {
      label: 'a script',
      send: (client) =>
        sendCommand(client, byHash).catch((error: unknown) => {
          // A script may itself return NOSCRIPT. Only this exact reply means that it did not run.
          if (!isRefusal(error) || !error.message.startsWith('NOSCRIPT No matching')) throw error
          return sendCommand(client, {
            name: 'eval',
            args: [source, keys.length, keys, values],
            binary,
          })
        }),
    }
  }

  #hash(source: string): string {
    let hash = this.#hashes.get(source)
    if (hash === undefined) {
      if (this.#hashes.size >= MAX_REMEMBERED) this.#hashes.clear()
      hash = createHash('sha1').update(source).digest('hex')
      this.#hashes.set(source, hash)
    }
    return hash
  }
}
