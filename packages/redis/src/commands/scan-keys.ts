import { assertShape, shape } from '@tenonjs/support'
import { mastersOf } from '../transport/client.js'
import type { Runner } from '../transport/job.js'

export interface ScanOptions {
  /** How many keys Redis looks at in each step. Default 1,000. */
  readonly count?: number | undefined
  /** Only keys of this type: `'string'`, `'hash'`, `'list'`… */
  readonly type?: string | undefined
}

const OPTIONS = shape.object({
  pattern: shape.string(),
  count: shape.integer({ min: 1 }),
  type: shape.string(),
})

export async function* scanKeys(
  runner: Runner,
  prefix: string,
  pattern: string,
  options: ScanOptions,
): AsyncGenerator<string[], void> {
  assertShape(OPTIONS, { ...options, pattern }, 'scanKeys options')
  const match = prefix.replaceAll(/[\\*?[\]]/g, '\\$&') + pattern
  const filter = ['MATCH', match, 'COUNT', options.count ?? 1000]
  if (options.type) filter.push('TYPE', options.type)
  for (const master of await runner.run({ label: 'SCAN', send: mastersOf })) {
    let cursor = '0'
    do {
      // A cursor means nothing to another server, so the walk stays on the socket it began on.
      const send = (): Promise<unknown> => master.call('scan', cursor, ...filter)
      const [next, keys] = (await runner.run({ label: 'SCAN', send })) as [string, string[]]
      cursor = next
      if (keys.length > 0) yield keys.map((key) => key.slice(prefix.length))
    } while (cursor !== '0')
  }
}
