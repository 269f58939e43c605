import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { controls, ServerProcess, type ServerControls } from './server-process.js'

export interface PostgresServer extends ServerControls {
  /** The superuser, its password and an empty database. */
  readonly url: string
  /** Shuts it down in good order, telling every client. `restart()` brings it back. */
  shutDown(): Promise<void>
}

const PASSWORD = 'test-secret'
const INITDB = `--pgdata=data --username=tenon --pwfile=password --auth=password --encoding=UTF8
  --no-locale --no-sync --wal-segsize=1`

/** Starts PostgreSQL. Call `stop()` in `afterAll` or `onTestFinished`. */
export async function startPostgres(): Promise<PostgresServer> {
  const server = await ServerProcess.start({
    program: 'postgres',
    ready: /ready to accept connections/,
    // Unlike SIGKILL, this ends its child processes and frees its shared memory.
    killSignal: 'SIGQUIT',
    refusesRoot: true,
    async prepare(server) {
      writeFileSync(join(server.folder, 'password'), PASSWORD)
      await server.run('initdb', INITDB.split(/\s+/))
    },
    args: ({ host, port }) => [
      '-D',
      'data',
      `--listen_addresses=${host}`,
      `--port=${port}`,
      '--unix_socket_directories=',
      '--fsync=off',
      '--shared_buffers=16MB',
    ],
  })
  return {
    ...controls(server),
    url: `postgres://tenon:${PASSWORD}@${server.host}:${server.port}/postgres`,
    shutDown: () => server.kill('SIGINT'),
  }
}
