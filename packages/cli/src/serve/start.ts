import { availableParallelism } from 'node:os'
import type { LoggerConfig } from '@tenonjs/core'
import { checkConfig, createLogger } from '@tenonjs/core/internal'
import type { Project } from '../project.js'
import { AppProcess } from './app-process.js'
import { ROLE_VARIABLE, type Role } from './messages.js'

/** Serves the app: in this process, as a worker of another, or as the primary of workers. */
export async function start(project: Project): Promise<number> {
  const given = process.send && process.env[ROLE_VARIABLE]
  // A program that the app starts must not inherit the worker's role.
  delete process.env[ROLE_VARIABLE]
  const role = given ? (JSON.parse(given) as Role) : undefined
  project.defaultEnv = { NODE_ENV: role?.development ? 'development' : 'production' }
  if (role) return new AppProcess(() => project.loadBuilt(), role).serve()

  const app = await project.read()
  const { config } = app
  const workers = config.get('server.workers')
  if (workers !== 'auto' && !(typeof workers === 'number' && workers > 1))
    return new AppProcess(() => app.load()).serve()

  await checkConfig(config)
  project.unsetDotEnv()
  const { Primary } = await import('./primary.js')
  const count = workers === 'auto' ? availableParallelism() : workers
  return new Primary(project.paths, count, createLogger(config.get<LoggerConfig>('logger'))).run()
}
