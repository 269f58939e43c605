import type { ServiceContainer } from '@tenonjs/contracts'
import { Mailer, TRANSPORTS } from './mailer.js'
import type { Mail } from './message.js'

export interface FakeMail {
  readonly sent: readonly Mail[]
  readonly queued: readonly Mail[]
}

/** Keeps every mailer's mail in lists. Messages are still checked and rendered, and wait for a commit. */
export function fakeMail(app: { readonly container: ServiceContainer } | Mailer): FakeMail {
  const mailer = app instanceof Mailer ? app : app.container.get(Mailer)
  return (mailer[TRANSPORTS].fake = { sent: [], queued: [] })
}
