import { env } from '@tenonjs/core'
import type { DatabaseConfig } from '@tenonjs/database'

export default {
  // The connection that an injected `Database` stands for.
  default: 'default',

  // The zone of PostgreSQL's `timestamp` columns. A new app has 'UTC' in config/config.ts.
  // For rows that were written while it was unset, see "Time zones" in the manual first.
  // timezone: 'UTC',

  connections: {
    default: {
      // Or postgres://user:password@host/name (tenon add pg), or mysql://… (tenon add mysql2).
      // SQLite needs libsql, and its path starts at the app's folder.
      url: env('DATABASE_URL', 'sqlite:storage/database.sqlite'),

      // The defaults:
      // queryTimeout: '30s',
      // transactionTimeout: '60s',
      // pool: { minConnections: 1, maxConnections: 10 },
    },
  },

  // `timeout` is the limit for one migration, and for the wait while another process migrates.
  // migrations: { table: 'tenon_migrations', timeout: '1h' },
} satisfies DatabaseConfig
