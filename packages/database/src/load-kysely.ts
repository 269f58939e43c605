import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import type * as Kysely from 'kysely'

let loaded: typeof Kysely | undefined

/**
 * Kysely's 250 files would slow every boot, so they load with the first query. Building a query is
 * synchronous, hence `require`.
 */
export function loadKysely(): typeof Kysely {
  if (loaded) return loaded
  const require = createRequire(import.meta.url)
  try {
    // The ES module build, so that its classes are the ones that an app's own import gives.
    loaded = require(fileURLToPath(import.meta.resolve('kysely'))) as typeof Kysely
  } catch {
    // Node refuses while an `import()` of it is under way, and 22.0 to 22.11 always do.
    loaded = require('kysely') as typeof Kysely
  }
  return loaded
}

/** Kysely's `sql` tag, for raw SQL with bound parameters. */
export const sql: Kysely.Sql = new Proxy((() => {}) as unknown as Kysely.Sql, {
  apply: (_, self, args) => Reflect.apply(loadKysely().sql, self, args),
  get: (_, member) => Reflect.get(loadKysely().sql, member),
})
