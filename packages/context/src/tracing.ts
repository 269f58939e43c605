import { channel, tracingChannel } from 'node:diagnostics_channel'

/** Something that a package does, as telemetry sees it. It holds no key, parameter or secret. */
export interface Operation {
  /** What sort of work it is: `'job'`, `'mail'`. */
  readonly kind: string
  /** Which one, from a small set of names: `'send-receipt'`. */
  readonly name: string
  /** Under OpenTelemetry's names, where it has them. */
  readonly attributes?: Readonly<Record<string, string | number | boolean | undefined>> | undefined
}

const operations = tracingChannel('tenon:operation')
const headers = channel('tenon:trace-headers')

/**
 * Runs `work`, and announces it on the tracing channel `tenon:operation`. With no subscriber it
 * only calls `work`.
 */
export function traced<T>(
  operation: Operation & { readonly entryPoint?: boolean },
  work: () => T,
): T | Promise<Awaited<T>> {
  if (!operations.start.hasSubscribers) return work()
  return operations.tracePromise(async () => await work(), { operation }) as Promise<Awaited<T>>
}

/** The current trace as W3C headers, to send along with a job or a call. Empty with no telemetry. */
export function traceHeaders(): Record<string, string> {
  const carrier = {}
  headers.publish(carrier)
  return carrier
}
