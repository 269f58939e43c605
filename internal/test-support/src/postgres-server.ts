import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Certificate } from './certificates.js'
import { controls, ServerProcess, type ServerControls } from './server-process.js'

export interface PostgresServer extends ServerControls {
  /** The superuser, its password and an empty database. */
  readonly url: string
  /** Restarts it with TLS on offer, or with none. */
  useCertificate(certificate: Certificate | undefined): Promise<void>
  /** Shuts it down in good order, telling every client. `restart()` brings it back. */
  shutDown(): Promise<void>
}

const PASSWORD = 'test-secret'
const INITDB = `--pgdata=data --username=tenon --pwfile=password --auth=password --encoding=UTF8
  --no-locale --no-sync --wal-segsize=1`

/** Starts PostgreSQL. Call `stop()` in `afterAll` or `onTestFinished`. */
export async function startPostgres(): Promise<PostgresServer> {
  let tls: string[] = []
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
      ...tls,
    ],
  })
  return {
    ...controls(server),
    url: `postgres://tenon:${PASSWORD}@${server.host}:${server.port}/postgres`,
    async useCertificate(certificate) {
      tls = certificate
        ? [
            '--ssl=on',
            `--ssl_cert_file=${server.writePrivateFile('tls.crt', certificate.cert)}`,
            `--ssl_key_file=${server.writePrivateFile('tls.key', certificate.key)}`,
          ]
        : []
      await server.restart()
    },
    shutDown: () => server.kill('SIGINT'),
  }
}
