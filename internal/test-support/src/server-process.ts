import { spawn, spawnSync, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { chownSync, mkdtempSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { freePort } from './free-port.js'
import { program } from './installed.js'

export interface ServerRecipe {
  readonly program: string
  /** Called at every start. Files that depend on the port may be written here. */
  args(server: ServerProcess): readonly string[] | Promise<readonly string[]>
  /** Fills the empty folder, once. */
  prepare?(server: ServerProcess): Promise<void>
  /** What it prints once it listens. A probe could be answered by whoever took the port. */
  readonly ready: RegExp
  /** The signal that ends it at once. `SIGKILL` by default. */
  readonly killSignal?: NodeJS.Signals
  /** Runs it as `nobody` when the tests run as root. */
  readonly refusesRoot?: boolean
}

/** What every test server can do. */
export interface ServerControls {
  readonly host: string
  readonly port: number
  /** Ends it at once, as a crash would. `restart()` brings it back. */
  kill(): Promise<void>
  /** Kills it if it runs, and starts it again on the same port and folder. */
  restart(): Promise<void>
  /** Ends it for good and removes its folder. */
  stop(): Promise<void>
}

const START_LIMIT_MS = 90_000
const PORT_ATTEMPTS = 10

// Reads the server's current process id, line by line. Its input closes when the test process
// ends, however that happens, and it then ends that server and removes the folder.
const WATCHDOG = `
while read -r line; do pid=$line; done
if [ -n "$pid" ]; then kill -s "$2" "$pid"; kill -s CONT "$pid"; sleep 1; fi
rm -rf "$1"`

function nobody(): { uid: number; gid: number } {
  const id = (flag: string): number =>
    Number(spawnSync('id', [flag, 'nobody'], { encoding: 'utf8' }).stdout)
  return { uid: id('-u'), gid: id('-g') }
}

/** One server with a temporary folder and a loopback port. It never outlives the test process. */
export class ServerProcess implements ServerControls {
  readonly host = '127.0.0.1'
  readonly folder: string = mkdtempSync(join(tmpdir(), 'tenon-server-'))
  readonly #recipe: ServerRecipe
  readonly #killSignal: NodeJS.Signals
  readonly #user: { uid: number; gid: number } | undefined
  readonly #watchdog: ChildProcess
  #running: { child: ChildProcess; closed: Promise<unknown> } | undefined
  #port = 0
  #output = ''

  private constructor(recipe: ServerRecipe) {
    this.#recipe = recipe
    this.#killSignal = recipe.killSignal ?? 'SIGKILL'
    this.#user = recipe.refusesRoot && process.getuid?.() === 0 ? nobody() : undefined
    if (this.#user) chownSync(this.folder, this.#user.uid, this.#user.gid)
    const args = ['-c', WATCHDOG, 'watchdog', this.folder, this.#killSignal.slice('SIG'.length)]
    this.#watchdog = spawn('/bin/sh', args, { detached: true, stdio: ['pipe', 'ignore', 'ignore'] })
  }

  static async start(recipe: ServerRecipe): Promise<ServerProcess> {
    const server = new ServerProcess(recipe)
    try {
      await recipe.prepare?.(server)
      await server.#listen(freePort)
      return server
    } catch (error) {
      await server.stop()
      throw error
    }
  }

  get port(): number {
    return this.#port
  }

  /** Runs a set-up program to its end, in the server's folder and as its user. */
  async run(name: string, args: readonly string[]): Promise<void> {
    const { child, closed } = this.#spawn(name, args)
    await closed
    if (child.exitCode !== 0) throw new Error(`${name} failed:\n${this.#output}`)
  }

  /** Writes a file that only the server's user can read, and returns its path. */
  writePrivateFile(name: string, content: string): string {
    const file = join(this.folder, name)
    writeFileSync(file, content, { mode: 0o600 })
    if (this.#user) chownSync(file, this.#user.uid, this.#user.gid)
    return file
  }

  signal(signal: NodeJS.Signals): void {
    this.#running?.child.kill(signal)
  }

  async kill(signal: NodeJS.Signals = this.#killSignal): Promise<void> {
    this.signal(signal)
    this.signal('SIGCONT')
    await this.#running?.closed
  }

  async restart(): Promise<void> {
    await this.kill()
    // Somebody's outgoing connection may hold the port for a moment.
    await this.#listen(async (attempt) => {
      await new Promise((resolve) => setTimeout(resolve, attempt * 200))
      return this.#port
    })
  }

  async stop(): Promise<void> {
    await this.kill()
    if (this.#watchdog.stdin?.writableEnded) return
    this.#watchdog.stdin?.end()
    await once(this.#watchdog, 'exit')
  }

  async #listen(choosePort: (attempt: number) => Promise<number>): Promise<void> {
    for (let attempt = 0; attempt < PORT_ATTEMPTS; attempt++) {
      this.#port = await choosePort(attempt)
      if (await this.#launch()) return
      if (!/already in use/i.test(this.#output)) break
    }
    throw new Error(`${this.#recipe.program} did not start:\n${this.#output}`)
  }

  async #launch(): Promise<boolean> {
    const { child, closed } = this.#spawn(this.#recipe.program, await this.#recipe.args(this))
    const timer = setTimeout(() => child.kill(this.#killSignal), START_LIMIT_MS)
    const ready = new Promise<boolean>((resolve) => {
      const look = (): void => {
        if (this.#recipe.ready.test(this.#output)) resolve(true)
      }
      child.stdout?.on('data', look)
      child.stderr?.on('data', look)
    })
    return Promise.race([ready, closed.then(() => false)]).finally(() => clearTimeout(timer))
  }

  #spawn(name: string, args: readonly string[]): { child: ChildProcess; closed: Promise<unknown> } {
    // A bare environment: English messages, and none of the developer's own PG* or MYSQL_* settings.
    const env = { PATH: process.env.PATH, LC_ALL: 'C' }
    const child = spawn(program(name), args, {
      cwd: this.folder,
      env,
      stdio: ['ignore', 'pipe', 'pipe'],
      ...this.#user,
    })
    this.#watchdog.stdin?.write(`${child.pid ?? ''}\n`)
    child.on('exit', () => this.#watchdog.stdin?.write('\n'))
    this.#output = ''
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text: string) => {
        this.#output = this.#output.slice(-10_000) + text
      })
    }
    return (this.#running = { child, closed: once(child, 'close') })
  }
}

/** The controls of a server, as plain properties that can be spread. */
export function controls(server: ServerProcess): ServerControls {
  return {
    host: server.host,
    port: server.port,
    kill: () => server.kill(),
    restart: () => server.restart(),
    stop: () => server.stop(),
  }
}
