import { channel } from 'node:diagnostics_channel'

/** Something that a package does, as telemetry sees it. It holds no key, parameter or secret. */
export interface Operation {
  /** What sort of work it is: `'job'`, `'mail'`. */
  readonly kind: string
  /** Which one, from a small set of names: `'send-receipt'`. */
  readonly name: string
  /** Under OpenTelemetry's names, where it has them. */
  readonly attributes?: Readonly<Record<string, string | number | boolean | undefined>> | undefined
}

type Announced = Operation & { readonly entryPoint?: boolean }

const operations = channel('tenon:operation')
const headers = channel('tenon:trace-headers')

/**
 * Runs `work`, after it has published `{ operation, work }` on the diagnostics channel
 * `tenon:operation`. A subscriber watches by putting a wrapper in the place of `work`.
 *
 * @param operation As a function, it is called only if there is a subscriber.
 */
export function traced<T>(operation: Announced | (() => Announced), work: () => T): T {
  if (!operations.hasSubscribers) return work()
  const message = { operation: typeof operation === 'function' ? operation() : operation, work }
  operations.publish(message)
  return message.work()
}

/** The current trace as W3C headers, to send along with a job or a call. Empty with no telemetry. */
export function traceHeaders(): Record<string, string> {
  const carrier = {}
  headers.publish(carrier)
  return carrier
}
