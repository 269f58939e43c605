import { execFileSync } from 'node:child_process'
import { chmodSync, existsSync, mkdtempSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import pg from 'pg'
import { PinnedProcess } from './pinned-process.js'
import { freePort, HOST, untilListening } from './ports.js'
import { scratchFolder } from './scratch-folder.js'

const DEBIAN = '/usr/lib/postgresql'

/** A program's command line. PostgreSQL refuses to run as root. */
function command(name: string, ...args: string[]): string[] {
  const path = existsSync(DEBIAN) ? join(DEBIAN, readdirSync(DEBIAN).at(-1)!, 'bin', name) : name
  const asNobody = ['setpriv', '--reuid=65534', '--regid=65534', '--clear-groups']
  return [...(process.getuid?.() === 0 ? asNobody : []), path, ...args]
}

/** A PostgreSQL of the benchmark's own. It does not wait for the disk, which would hide all else. */
export class PostgresServer implements AsyncDisposable {
  private constructor(
    readonly url: string,
    private readonly process: PinnedProcess,
  ) {}

  static async create(): Promise<PostgresServer> {
    const folder = mkdtempSync(join(scratchFolder, 'postgres-'))
    chmodSync(scratchFolder, 0o711)
    chmodSync(folder, 0o777)
    const data = join(folder, 'data')
    const [initdb, ...args] = command(
      'initdb',
      '-D',
      data,
      '-U',
      'bench',
      '-A',
      'trust',
      '-E',
      'UTF8',
      '--no-locale',
      '--no-sync',
    )
    execFileSync(initdb!, args, { cwd: folder, stdio: 'pipe' })
    const port = await freePort()
    const child = new PinnedProcess(
      'load',
      command('postgres', '-D', data, '-h', HOST, '-p', String(port), '-k', '', '-F', '-N', '200'),
    )
    await untilListening(child, port)
    const server = new PostgresServer(`postgres://bench@${HOST}:${port}/postgres`, child)
    // It listens a moment before it takes queries.
    while (
      child.alive &&
      !(await server.run('select 1').then(
        () => true,
        () => false,
      ))
    )
      await sleep(50)
    return server
  }

  get env(): Record<string, string> {
    return { DATABASE_URL: this.url }
  }

  async run(script: string): Promise<void> {
    const client = new pg.Client(this.url)
    await client.connect()
    await client.query(script).finally(() => client.end())
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.process.stop('SIGQUIT')
  }
}
