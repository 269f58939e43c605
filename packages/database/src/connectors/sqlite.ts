import { mkdirSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { TenonError } from '@tenonjs/contracts'
import type Libsql from 'libsql'
import type { Connector, ConnectorSettings } from './connector.js'
import { keepIf } from './keep-if.js'
import { loadDriver } from './load-driver.js'
import { SqliteConnection } from './sqlite-connection.js'

export function sqliteConnector(
  path: string,
  settings: ConnectorSettings,
  waitMs: number,
): Connector {
  const Driver = loadDriver<typeof Libsql>('sqlite', settings)
  const { name, basePath, options } = settings
  if (path === ':memory:') return memoryConnector(new Driver(path, options), name)

  const file = resolve(basePath, path)
  const open = (target: string, patience: number): SqliteConnection => {
    mkdirSync(dirname(target), { recursive: true })
    return new SqliteConnection(new Driver(target, options), name, patience)
  }
  return {
    async connect() {
      const connection = open(file, waitMs)
      // With a write-ahead log, readers and the writer never wait for each other.
      const setUp = 'pragma journal_mode = wal; pragma foreign_keys = on'
      await keepIf(connection, () => connection.exec(setUp).then(() => true))
      return connection
    },
    // A file of its own, because the database's lock is let go between two migrations.
    tryLock() {
      const connection = open(`${file}-migrate`, 0)
      return keepIf(connection, () => connection.exec('begin immediate').then(() => true, refused))
    },
  }
}

function refused(error: unknown): false {
  if (error instanceof TenonError && error.code === 'TENON_DATABASE_BUSY') return false
  throw error
}

/** The data lives in the handle, so one handle outlasts the connections that take turns on it. */
function memoryConnector(handle: Libsql.Database, name: string): Connector {
  let locked = false
  return {
    connect: async () => new SqliteConnection(handle, name, 0),
    async tryLock() {
      if (locked) return undefined
      locked = true
      return { close: () => (locked = false) }
    },
  }
}
