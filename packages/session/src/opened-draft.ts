import type { SessionState } from './data/change.js'
import { Draft } from './data/draft.js'
import type { Stored } from './saving/session-writer.js'

interface Found extends Stored {
  readonly createdAt: number
  readonly readAt: number
}

/** A draft that knows where it came from. */
export class OpenedDraft extends Draft {
  /** @param found `'retired'` if the request carried an id that has just been replaced. */
  constructor(
    readonly opener: object,
    readonly found?: Found | 'retired',
    state?: SessionState,
  ) {
    super(typeof found === 'object' ? found.id : undefined, state)
  }
}
