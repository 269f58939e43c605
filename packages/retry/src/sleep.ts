import { MAX_TIMER_MS } from '@tenonjs/support'
import { onAbort, throwIfAborted, type Call } from './call.js'

/** Even a wait of zero lets the event loop turn, so that retries cannot starve it. */
export function sleep(ms: number, call: Call): Promise<void> {
  throwIfAborted(call)
  return new Promise((resolve, reject) => {
    const wake = (): void => {
      stopListening()
      resolve()
    }
    const timer = setTimeout(wake, Math.min(ms, MAX_TIMER_MS))
    const stopListening = onAbort(call, (reason) => {
      clearTimeout(timer)
      stopListening()
      reject(reason)
    })
  })
}
