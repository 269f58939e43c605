import { isatty } from 'node:tty'
import { SIGNALS, type Signal } from './messages.js'

/** A terminal and a package manager both pass on one Ctrl+C, so a quick repeat is the same one. */
const ECHO_MS = 1000

export interface SignalHandlers {
  /** Any signal, before the others. */
  received(signal: Signal): void
  stop(): void
  /** A second request to stop. */
  force(): void
  reload(): void
}

export function handleSignals(handlers: SignalHandlers): void {
  let stoppedAt: number | undefined
  for (const signal of SIGNALS) {
    process.on(signal, () => {
      // With the terminal gone, SIGHUP means what it always has.
      const hungUp = signal === 'SIGHUP' && process.stdout.isTTY && !isatty(process.stdout.fd)
      const stops = signal === 'SIGINT' || signal === 'SIGTERM' || hungUp
      if (stops && stoppedAt !== undefined) {
        if (Date.now() - stoppedAt > ECHO_MS) handlers.force()
        return
      }
      handlers.received(signal)
      if (stops) {
        stoppedAt = Date.now()
        handlers.stop()
      } else if (signal === 'SIGHUP') handlers.reload()
    })
  }
}
