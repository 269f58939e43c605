import { randomUUID } from 'node:crypto'
import { tableMigrations } from '@tenonjs-internal/test-support/component-tables'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { startTenon } from '@tenonjs-internal/test-support/tenon-process'
import { createApp } from '@tenonjs/core'
import { Database, Migrator, sql } from '@tenonjs/database'
import { Queue, QueueWorker } from '@tenonjs/queue'
import { onTestFinished, vi } from 'vitest'

let migrations

export const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 15 })
export const range = (length) => Array.from({ length }, (_, index) => index)

/** An app with an empty queue. `env` says where its jobs are kept. */
export async function queueApp(env, { files = {}, settings = {} } = {}) {
  migrations ??= await tableMigrations('queue')
  const queueConfig = { pollInterval: '40ms', redis: { prefix: `{${randomUUID()}}` }, ...settings }
  const folder = tempApp(
    {
      ...migrations,
      'config/autoload/queue.js': `export default ${JSON.stringify(queueConfig)}`,
      ...files,
    },
    { packages: ['cli', 'database', 'redis', 'queue'] },
  )
  const lines = []
  /** Another process of the same app, as far as the queue can tell. */
  const boot = async (jobs = [], config = {}) => {
    const logger = { format: 'json', destination: { write: (line) => lines.push(line) } }
    const app = await createApp({
      basePath: folder.path,
      env,
      config: { logger, queue: { jobs }, ...config },
    })
    onTestFinished(() => app.close())
    const get = (token) => app.container.get(token)
    return { app, db: get(Database), queue: get(Queue), worker: get(QueueWorker) }
  }
  const { app, db } = await boot()
  await app.container.get(Migrator).migrate()
  await sql`delete from queue_jobs`.execute(db)
  await app.close()
  const tenon = (...args) => startTenon(folder.path, args, env)
  return { boot, tenon, folder, prefix: queueConfig.redis.prefix, log: () => lines.join('') }
}
