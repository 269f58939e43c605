import { MemorySessionStore, SessionManager } from '@tenonjs/session'
import type { Session, SessionManagerOptions, SessionStore } from '@tenonjs/session'
import { expect } from 'vitest'

export const failsWith = (code: string) => expect.objectContaining({ code })

/** One browser, talking to a manager without HTTP. */
export function visitor(options: SessionManagerOptions = {}, store?: SessionStore) {
  const warnings: string[] = []
  const calls: string[] = []
  const inner = store ?? new MemorySessionStore()
  const counted: SessionStore = {
    read: (...args) => (calls.push('read'), inner.read(...args)),
    swap: (...args) => (calls.push('swap'), inner.swap(...args)),
  }
  const logger = { warn: (message: string) => void warnings.push(message) }
  const manager = new SessionManager(counted, { logger, ...options })
  const self = {
    manager,
    store: inner,
    warnings,
    calls,
    cookie: undefined as string | undefined,
    open: () => manager.open(self.cookie),
    async save(session: Session) {
      const line = await manager.save(session)
      if (line) self.cookie = line.includes('Max-Age=0') ? undefined : line.split(';')[0]
      return line
    },
    /** One whole request. */
    async request<T>(handle: (session: Session) => T) {
      const session = await self.open()
      const result = await handle(session)
      await self.save(session)
      return result
    },
    data: async () => (await self.open()).all(),
  }
  return self
}

/** A visitor whose session already holds `data`. */
export async function visitorWith(data: Record<string, unknown>, options?: SessionManagerOptions) {
  const browser = visitor(options)
  await browser.request((session) => session.put(data))
  browser.calls.length = 0
  return browser
}
