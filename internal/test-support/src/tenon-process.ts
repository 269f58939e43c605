import { spawn, type ChildProcess } from 'node:child_process'
import { EventEmitter, once } from 'node:events'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { repoRoot } from './temp-app.js'

export const tenonBin: string = join(repoRoot, 'packages/cli/bin/tenon.js')

type Env = Readonly<Record<string, string | undefined>>

export interface Finished {
  readonly code: number | null
  readonly signal: NodeJS.Signals | null
  readonly stdout: string
  readonly stderr: string
}

export interface RunningProcess {
  readonly child: ChildProcess
  readonly finished: Promise<Finished>
  /** Standard output and standard error so far. */
  output(): string
  /** Waits for the output from character `from` on to match. */
  waitFor(pattern: RegExp, from?: number): Promise<RegExpExecArray>
}

const WAIT_LIMIT_MS = 45_000

// A developer's own settings must not lead a test to their servers.
const CLEARED = [
  'REDIS_URL',
  'DATABASE_URL',
  'CACHE_DRIVER',
  'THROTTLE_DRIVER',
  'CORS_ORIGINS',
  'APP_DEBUG',
  'LOG_FORMAT',
  'SESSION_DRIVER',
  'HOST',
  'PORT',
  'NODE_ENV',
  'LOG_LEVEL',
  'FORCE_COLOR',
  // pnpm sets it, and an app would then find packages that it has not installed.
  'NODE_PATH',
]

/** Starts a program, which is killed when the current test ends. */
export function startProcess(
  command: string,
  args: readonly string[],
  cwd: string,
  env: Env = {},
): RunningProcess {
  const cleared = Object.fromEntries(CLEARED.map((name) => [name, undefined]))
  const child = spawn(command, args, { cwd, env: { ...process.env, ...cleared, ...env } })
  const text = { stdout: '', stderr: '', both: '' }
  const progress = new EventEmitter()
  let closed = false
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (chunk: string) => {
      text[stream] += chunk
      text.both += chunk
      progress.emit('change')
    })
  }
  const finished = new Promise<Finished>((resolve, reject) => {
    child.on('error', reject)
    child.on('close', (code, signal) => {
      resolve({ code, signal, stdout: text.stdout, stderr: text.stderr })
      closed = true
      progress.emit('change')
    })
  })
  onTestFinished(() => void child.kill('SIGKILL'))
  async function waitFor(pattern: RegExp, from = 0): Promise<RegExpExecArray> {
    const signal = AbortSignal.timeout(WAIT_LIMIT_MS)
    for (;;) {
      const match = pattern.exec(text.both.slice(from))
      if (match) return match
      if (closed || signal.aborted) throw new Error(`No ${pattern} in the output:\n${text.both}`)
      await once(progress, 'change', { signal }).catch(() => {})
    }
  }
  return { child, finished, output: () => text.both, waitFor }
}

/** Starts the `tenon` command in an app's folder. */
export function startTenon(cwd: string, args: readonly string[], env?: Env): RunningProcess {
  return startProcess(process.execPath, [tenonBin, ...args], cwd, env)
}

/** Runs the `tenon` command to its end. */
export function runTenon(cwd: string, args: readonly string[], env?: Env): Promise<Finished> {
  return startTenon(cwd, args, env).finished
}

/** Runs `tenon start` on a free port and waits until it serves. */
export async function serveTenon(
  cwd: string,
  env?: Env,
): Promise<RunningProcess & { url: string }> {
  const running = startTenon(cwd, ['start'], { PORT: '0', ...env })
  const [url] = await running.waitFor(/http:\/\/127\.0\.0\.1:\d+/)
  return { ...running, url }
}
