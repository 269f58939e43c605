import { fork } from 'node:child_process'
import { statSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { AppPaths } from '@tenonjs/contracts'
import { buildIfStale } from '../build/build-app.js'
import { sourceFiles } from '../build/source-files.js'
import { describeFailure } from '../terminal/failure.js'
import { output, paint } from '../terminal/output.js'
import { announce, ROLE_VARIABLE, type Role } from './messages.js'
import { handleSignals } from './signals.js'
import { WORKER_ARGS, WORKER_SCRIPT, WorkerHandle } from './worker-handle.js'

// Polling, because file events are missed in containers and on network and shared folders.
const POLL_MS = 100
/** A restart does not wait long for a slow request. */
const RESTART_LIMIT_MS = 1000

const note = (text: string): void => output.line(paint('dim', text))

/** Serves the app in a child process, which is replaced whenever a source file changes. */
export async function dev(paths: AppPaths): Promise<number> {
  const stopping = new AbortController()
  let worker: WorkerHandle | undefined
  let seen: string | undefined
  handleSignals({
    received: (signal) => worker?.send({ tenon: 'signal', signal }),
    stop: () => stopping.abort(),
    force: () => worker?.kill(),
    reload: () => (seen = ''),
  })

  for (; !stopping.signal.aborted; await sleep(POLL_MS)) {
    const state = snapshot(paths)
    if (state === seen) continue
    if (seen !== undefined) note('A file changed; restarting.')
    seen = state
    try {
      await buildIfStale(paths)
    } catch (error) {
      // A terminal's Ctrl+C ends the compiler too.
      if (stopping.signal.aborted) break
      output.error(describeFailure(error))
      note(
        worker
          ? 'Still running the last good build. Waiting for a change.'
          : 'Waiting for a change.',
      )
      continue
    }
    await worker?.stop(RESTART_LIMIT_MS)
    if (!stopping.signal.aborted) worker = launch(paths, stopping.signal)
  }
  await worker?.stop()
  return 0
}

function launch(paths: AppPaths, stopping: AbortSignal): WorkerHandle {
  const role: Role = { index: 0, reason: 'start', development: true }
  const env = { ...process.env, [ROLE_VARIABLE]: JSON.stringify(role) }
  const worker = new WorkerHandle(fork(WORKER_SCRIPT, WORKER_ARGS, { cwd: paths.base, env }))
  void worker.started.then(async (result) => {
    if ('addresses' in result) announce(result.addresses)
    else if (!worker.stopRequested) output.error(result.report)
    await worker.exited
    if (!worker.stopRequested && !stopping.aborted) note('The app stopped. Waiting for a change.')
  })
  return worker
}

function snapshot(paths: AppPaths): string {
  const stamp = (file: string): string => {
    const stats = statSync(join(paths.base, file), { throwIfNoEntry: false })
    return `${file} ${stats?.mtimeMs} ${stats?.size}`
  }
  try {
    return [...sourceFiles(paths), '.env'].map(stamp).join('\n')
  } catch {
    // A folder vanished while it was read; the next poll sees the result.
    return ''
  }
}
