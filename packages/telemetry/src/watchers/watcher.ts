import type { Meter, Tracer } from '@opentelemetry/api'
import type { Metrics } from '../metrics/metrics.js'

/** What the code that turns announcements into spans and metrics works with. */
export interface Watcher {
  /** Absent if no trace is wanted. */
  readonly tracer: Tracer | undefined
  /** For metrics whose labels the app's code bounds. */
  readonly meter: Meter
  /** For metrics whose labels need the cap. */
  readonly metrics: Metrics
  /** Subscribes to a diagnostics channel until the app closes. Unless `anyApp`, other apps' messages are left out. */
  readonly on: <Message>(
    channel: string,
    listener: (message: Message) => void,
    options?: { anyApp?: boolean },
  ) => void
  readonly onClose: (cleanUp: () => void) => void
}
