import { readDotEnv, resolvePaths } from '@tenonjs/core/internal'

/** These stand in for what `.env` says, which leads to the developer's own data. */
const IN_MEMORY = {
  DATABASE_URL: 'sqlite::memory:',
  CACHE_DRIVER: 'memory',
  SESSION_DRIVER: 'memory',
  THROTTLE_DRIVER: 'memory',
  LOG_LEVEL: 'warn',
}

/** The variables that win over `.env` in a test. The real environment wins over them. */
export function testVariables(basePath: string | URL): Record<string, string> {
  const fromFile = readDotEnv(resolvePaths(basePath).base, '.env.test')
  const all = [...Object.entries(IN_MEMORY), ...fromFile]
  return Object.fromEntries(all.filter(([name]) => process.env[name] === undefined))
}
