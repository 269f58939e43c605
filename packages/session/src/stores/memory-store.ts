import type { SessionStore } from './session-store.js'

interface Entry {
  readonly payload: string
  expiresAt: number
}

/** Keeps sessions in this process, without a limit on their number. For tests. */
export class MemorySessionStore implements SessionStore {
  readonly #entries = new Map<string, Entry>()

  async read(id: string, ttlMs: number): Promise<string | undefined> {
    const entry = this.#live(id)
    if (entry) entry.expiresAt = Date.now() + ttlMs
    return entry?.payload
  }

  async swap(
    id: string,
    expected: string | undefined,
    next: string | undefined,
    ttlMs: number,
  ): Promise<boolean> {
    if (this.#live(id)?.payload !== expected) return false
    if (next === undefined) this.#entries.delete(id)
    else this.#entries.set(id, { payload: next, expiresAt: Date.now() + ttlMs })
    return true
  }

  async sweep(): Promise<number> {
    const before = this.#entries.size
    for (const id of this.#entries.keys()) if (!this.#live(id)) this.#entries.delete(id)
    return before - this.#entries.size
  }

  #live(id: string): Entry | undefined {
    const entry = this.#entries.get(id)
    return entry && entry.expiresAt > Date.now() ? entry : undefined
  }
}
