import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Certificate } from './certificates.js'
import { controls, ServerProcess, type ServerControls } from './server-process.js'

export interface MariadbServer extends ServerControls {
  /** A user with every privilege, its password and an empty database. */
  readonly url: string
  /** Restarts it with TLS on offer, or with none. */
  useCertificate(certificate: Certificate | undefined): Promise<void>
}

const PASSWORD = 'test-secret'
const AT_START = `
create database if not exists tenon character set utf8mb4;
grant all on *.* to tenon@'127.0.0.1' identified by '${PASSWORD}' with grant option;
`

// `--no-defaults` only counts as the first argument.
const settings = (folder: string): string[] => [
  '--no-defaults',
  `--datadir=${join(folder, 'data')}`,
  `--tmpdir=${folder}`,
  '--skip-name-resolve',
  '--innodb-buffer-pool-size=16M',
  '--innodb-log-file-size=4M',
  '--innodb-use-native-aio=0',
  '--innodb-flush-method=nosync',
  '--debug-no-sync',
]

/** Starts MariaDB. Call `stop()` in `afterAll` or `onTestFinished`. */
export async function startMariadb(): Promise<MariadbServer> {
  let tls = ['--skip-ssl']
  const server = await ServerProcess.start({
    program: 'mariadbd',
    ready: /ready for connections/,
    refusesRoot: true,
    async prepare(server) {
      writeFileSync(join(server.folder, 'start.sql'), AT_START)
      await server.run('mariadb-install-db', [...settings(server.folder), '--skip-test-db'])
    },
    args: ({ host, port, folder }) => [
      ...settings(folder),
      `--bind-address=${host}`,
      `--port=${port}`,
      `--socket=${join(folder, 'socket')}`,
      `--init-file=${join(folder, 'start.sql')}`,
      ...tls,
    ],
  })
  return {
    ...controls(server),
    url: `mysql://tenon:${PASSWORD}@${server.host}:${server.port}/tenon`,
    async useCertificate(certificate) {
      tls = certificate
        ? [
            `--ssl-cert=${server.writePrivateFile('tls.crt', certificate.cert)}`,
            `--ssl-key=${server.writePrivateFile('tls.key', certificate.key)}`,
          ]
        : ['--skip-ssl']
      await server.restart()
    },
  }
}
