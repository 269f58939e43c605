import { randomUUID } from 'node:crypto'
import { rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { LoggerConfig } from '@tenonjs/core'
import { checkConfig, createLogger, type Kernel } from '@tenonjs/core/internal'
import { workerCount } from '@tenonjs/support/component'
import { buildIfStale } from '../build/build-app.js'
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
  if (!role || role.development) nameSharedFolder()
  if (role) return serveAsWorker(project, role)

  const app = await project.read()
  const { config } = app
  const workers = config.get('server.workers')
  if (workers !== 'auto' && !(typeof workers === 'number' && workers > 1))
    return new AppProcess(() => app.load()).serve()

  await checkConfig(config)
  project.unsetDotEnv()
  const { Primary } = await import('./primary.js')
  const logger = createLogger(config.get<LoggerConfig>('logger'))
  return new Primary(project.linkedPath, workerCount(config), logger).run()
}

/** Names a folder for files that outlive a worker but not the app. Its first user creates it. */
function nameSharedFolder(): void {
  const folder = (process.env.TENON_SHARED_DIR = join(tmpdir(), `tenon-${randomUUID()}`))
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }))
}

async function serveAsWorker(project: Project, role: Role): Promise<number> {
  const load = async (): Promise<Kernel> => {
    // The worker builds, not the primary, which may belong to an older release.
    if (role.reason === 'reload') await buildIfStale(project.paths)
    return project.loadBuilt()
  }
  try {
    return await new AppProcess(load, role).serve()
  } finally {
    // Node would otherwise wait at exit for the debugger to disconnect.
    if (role.debugging) (await import('node:inspector')).close()
  }
}
