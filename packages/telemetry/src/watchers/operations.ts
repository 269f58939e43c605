import { SpanKind, type Span } from '@opentelemetry/api'
import type { EntryPoint } from '@tenonjs/context'
import { observe, secondsSince } from '../observe.js'
import { activeSpan, endSpan, startChild, startRoot, within, writeHeaders } from '../tracer.js'
import type { Watcher } from './watcher.js'

interface OperationMessage {
  readonly operation: EntryPoint & { readonly entryPoint?: boolean }
  work: () => unknown
}

const isStoreCall = (kind: string): boolean => kind === 'query' || kind === 'redis'

/** Everything that packages announce with `traced()`: queries, cache calls, jobs, mails and the rest. */
export function watchOperations({ tracer, metrics, on }: Watcher): void {
  const storeCalls = metrics.histogram('db.client.operation.duration', {
    description: 'The time of a query or a Redis command',
    unit: 's',
  })
  const others = metrics.histogram('tenon.operation.duration', {
    description: 'The time of a job, a task, a cache call or other work',
    unit: 's',
  })

  function start({
    kind,
    name,
    attributes,
    entryPoint,
    headers,
  }: OperationMessage['operation']): Span | undefined {
    if (!tracer) return undefined
    if (isStoreCall(kind))
      return activeSpan() && startChild(tracer, name, SpanKind.CLIENT, attributes)
    if (entryPoint)
      return startRoot(tracer, `${kind} ${name}`, SpanKind.CONSUMER, { ...attributes }, headers)
    // Work with no parent, such as a worker's polling, would fill the store with traces of one span.
    return (
      activeSpan() &&
      startChild(
        tracer,
        `${kind} ${name}`,
        kind === 'dispatch' ? SpanKind.PRODUCER : SpanKind.INTERNAL,
        attributes,
      )
    )
  }

  on<OperationMessage>('tenon:operation', (message) => {
    const { operation, work } = message
    const { kind, name, attributes = {}, entryPoint } = operation
    // These are Tenon's own housekeeping.
    if (kind === 'shutdown' || name.startsWith('tenon:')) return
    // Written straight into the message, it would keep the work in memory until the next full GC.
    const observed = (): unknown => {
      const startedAt = performance.now()
      const span = start(operation)
      const hasChildren = span && !entryPoint && !isStoreCall(kind)
      return observe(hasChildren ? () => within(span, work) : work, (errorType) => {
        const [histogram, labels] = isStoreCall(kind)
          ? [
              storeCalls,
              { 'db.system.name': attributes['db.system.name'], 'db.operation.name': name },
            ]
          : [others, { 'tenon.kind': kind, 'tenon.name': name }]
        histogram.record(secondsSince(startedAt), { ...labels, 'error.type': errorType })
        endSpan(span, errorType)
      })
    }
    message.work = observed
  })

  on<Record<string, string>>('tenon:trace-headers', (headers) => {
    const span = activeSpan()
    if (span) writeHeaders(span, headers)
  })
}
