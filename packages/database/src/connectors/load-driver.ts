import { createRequire } from 'node:module'
import { join } from 'node:path'
import { TenonError } from '@tenonjs/contracts'
import type { Dialect } from '../location.js'
import type { ConnectorSettings } from './connector.js'

const DRIVERS: Readonly<Record<Dialect, string>> = {
  postgres: 'pg',
  mysql: 'mysql2',
  sqlite: 'libsql',
}

/** Looks in the app, and then beside this package: pnpm keeps the two apart. */
function findDriver(dialect: Dialect, { name, basePath }: ConnectorSettings): string | TenonError {
  const driver = DRIVERS[dialect]
  let cause: unknown
  for (const from of [join(basePath, 'package.json'), import.meta.url]) {
    try {
      return createRequire(from).resolve(driver)
    } catch (error) {
      cause = error
    }
  }
  return new TenonError(
    'TENON_DATABASE_DRIVER_MISSING',
    `the database "${name}" needs the package ${driver}, which is not installed`,
    { hint: `Run: npm install ${driver}`, cause },
  )
}

/** The error for a driver that is not installed, or none. It loads nothing. */
export function driverProblems(dialect: Dialect, settings: ConnectorSettings): TenonError[] {
  const found = findDriver(dialect, settings)
  return typeof found === 'string' ? [] : [found]
}

export function loadDriver<T>(dialect: Dialect, settings: ConnectorSettings): T {
  const found = findDriver(dialect, settings)
  if (typeof found !== 'string') throw found
  return createRequire(import.meta.url)(found) as T
}
