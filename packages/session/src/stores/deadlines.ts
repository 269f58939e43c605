import { Context } from '@tenonjs/context'
import { MAX_TIMER_MS } from '@tenonjs/support'

interface Watch {
  readonly dueAt: number
  /** Absent once the call is over. */
  expire: (() => void) | undefined
  next: Watch | undefined
}

/** Equal time limits for many calls. They share one timer, as one each slows every request. */
export class Deadlines {
  readonly #limitMs: number
  // A linked queue, oldest first. A busy Set keeps dead requests alive through its old tables.
  #first: Watch | undefined
  #last: Watch | undefined
  #timer: NodeJS.Timeout | undefined

  constructor(limitMs: number) {
    this.#limitMs = limitMs
  }

  start(expire: () => void): Watch {
    const watch = { dueAt: performance.now() + this.#limitMs, expire, next: undefined }
    if (this.#last) this.#last.next = watch
    else (this.#timer ??= this.#wakeIn(this.#limitMs)).ref()
    this.#first ??= watch
    return (this.#last = watch)
  }

  stop(watch: Watch): void {
    watch.expire = undefined
    while (this.#first && !this.#first.expire) {
      const over = this.#first
      this.#first = over.next
      over.next = undefined
    }
    if (this.#first) return
    this.#last = undefined
    this.#timer?.unref()
  }

  #wakeIn(ms: number): NodeJS.Timeout {
    return Context.detach(() => setTimeout(() => this.#expireDue(), Math.min(ms, MAX_TIMER_MS)))
  }

  #expireDue(): void {
    const now = performance.now()
    while (this.#first && this.#first.dueAt <= now) {
      const due = this.#first
      due.expire?.()
      this.stop(due)
    }
    this.#timer = this.#first && this.#wakeIn(this.#first.dueAt - now)
  }
}
