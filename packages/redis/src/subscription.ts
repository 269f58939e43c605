import type { TenonError } from '@tenonjs/contracts'

/** Each call runs in a context of its own. What it throws is logged. */
export type MessageListener = (message: string, channel: string) => unknown

export interface SubscriptionOptions {
  /** The connection broke or went silent. Messages are missed from shortly before this call. */
  readonly onLost?: ((error: TenonError) => unknown) | undefined
  /** Messages arrive again. Those sent in between never will. */
  readonly onRestored?: (() => unknown) | undefined
}

export interface Subscription extends AsyncDisposable {
  /** `false` between `onLost` and `onRestored`, and after `unsubscribe`. */
  readonly active: boolean
  /** Never fails. The listener is not called again. */
  unsubscribe(): Promise<void>
}
