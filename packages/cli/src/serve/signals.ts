import { isatty } from 'node:tty'
import type { Signal } from './messages.js'

const SIGNALS: readonly Signal[] =
  process.platform === 'win32'
    ? ['SIGINT', 'SIGTERM', 'SIGHUP']
    : ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGUSR2']

/** A terminal and a package manager both pass on one Ctrl+C, so a quick repeat is the same one. */
const DUPLICATE_MS = 1000
const PARENT_POLL_MS = 250
/** A package script that ends by running `tenon` in the foreground. */
const FOREGROUND_SCRIPT = /\btenon(\.js)? [^&]*$/

export interface SignalHandlers {
  /** Called for every signal, before the handlers below. */
  received?(signal: Signal): void
  stop(): void
  /** A second request to stop. */
  force(): void
  reload?(): void
}

export function handleSignals(handlers: SignalHandlers): void {
  let stoppedAt: number | undefined
  for (const signal of SIGNALS) {
    process.on(signal, () => {
      // SIGHUP from a closed terminal means stop, not reload.
      const hungUp = signal === 'SIGHUP' && process.stdout.isTTY && !isatty(process.stdout.fd)
      const stops = signal === 'SIGINT' || signal === 'SIGTERM' || hungUp
      if (stops && stoppedAt !== undefined) {
        if (Date.now() - stoppedAt > DUPLICATE_MS) handlers.force()
        return
      }
      handlers.received?.(signal)
      if (stops) {
        stoppedAt = Date.now()
        handlers.stop()
      } else if (signal === 'SIGHUP') handlers.reload?.()
    })
  }
  whenScriptEnds(() => {
    if (stoppedAt === undefined) process.emit('SIGTERM', 'SIGTERM')
  })
}

/** npm and pnpm signal only the script's shell, which may die without passing the signal on. */
function whenScriptEnds(then: () => void): void {
  if (process.send || !FOREGROUND_SCRIPT.test(process.env.npm_lifecycle_script ?? '')) return
  const shell = process.ppid
  const timer = setInterval(() => {
    if (process.ppid === shell) return
    clearInterval(timer)
    then()
  }, PARENT_POLL_MS).unref()
}
