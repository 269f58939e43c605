import { createRequire } from 'node:module'
import { join } from 'node:path'
import { TenonError } from '@tenonjs/contracts'
import type { ConnectorSettings } from './connector.js'

/** Loads a driver from the app, or else from beside this package: pnpm keeps the two apart. */
export function loadDriver<T>(driver: string, { name, basePath }: ConnectorSettings): T {
  let cause: unknown
  for (const from of [join(basePath, 'package.json'), import.meta.url]) {
    const require = createRequire(from)
    try {
      require.resolve(driver)
    } catch (error) {
      cause = error
      continue
    }
    return require(driver) as T
  }
  throw new TenonError(
    'TENON_DATABASE_DRIVER_MISSING',
    `the database "${name}" needs the package ${driver}, which is not installed`,
    { hint: `Run: npm install ${driver}`, cause },
  )
}
