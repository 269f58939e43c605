import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process'
import { once } from 'node:events'

export interface Running {
  readonly child: ChildProcess
  /** Its exit code. */
  readonly ended: Promise<number | null>
  stdout(): string
  /** Standard output and standard error so far. */
  output(): string
  /** Ends it and all that it started. */
  kill(): Promise<void>
}

const LIMIT_MS = 9 * 60_000

/** Starts a shell command in a process group of its own. */
export function start(command: string, options: SpawnOptions): Running {
  const child = spawn(command, {
    ...options,
    shell: true,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  })
  let stdout = ''
  let output = ''
  child.stdout.setEncoding('utf8').on('data', (text: string) => (stdout += text))
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text: string) => (output += text))
  }
  let closed = false
  const ended = once(child, 'close').then(([code]) => {
    closed = true
    clearTimeout(timer)
    return code as number | null
  })
  const kill = async (): Promise<void> => {
    if (!closed) process.kill(-child.pid!, 'SIGKILL')
    await ended
  }
  const timer = setTimeout(() => void kill(), LIMIT_MS)
  return { child, ended, kill, stdout: () => stdout, output: () => output }
}

/** Runs a shell command to its end and returns its standard output. A failure throws. */
export async function run(command: string, options: SpawnOptions): Promise<string> {
  const running = start(command, options)
  if ((await running.ended) === 0) return running.stdout()
  throw new Error(`\`${command}\` failed in ${String(options.cwd)}:\n${running.output()}`)
}
