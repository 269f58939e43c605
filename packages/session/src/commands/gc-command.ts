import type { CommandEntry } from '@tenonjs/contracts'
import { SessionStore } from '../stores/session-store.js'

export const gcCommand: CommandEntry = {
  name: 'session:gc',
  description: 'Delete expired sessions',
  async handle({ app, output }) {
    const store = await app.container.getAsync(SessionStore)
    const count = await store.sweep?.()
    if (count === undefined) output.line('This store deletes expired sessions itself.')
    else output.success(`Deleted ${count} expired ${count === 1 ? 'session' : 'sessions'}.`)
  },
}
