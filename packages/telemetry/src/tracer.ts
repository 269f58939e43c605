import {
  defaultTextMapGetter,
  defaultTextMapSetter,
  ROOT_CONTEXT,
  SpanKind,
  SpanStatusCode,
  trace,
  type Attributes,
  type Span,
  type Tracer as SdkTracer,
} from '@opentelemetry/api'
import { W3CTraceContextPropagator } from '@opentelemetry/core'
import { Context } from '@tenonjs/context'
import { markAbstract, token, TraceId } from '@tenonjs/contracts'
import type { Labels } from './metrics/metrics.js'
import { observe } from './observe.js'

const ActiveSpan = token<Span>('the active span')
const propagator = new W3CTraceContextPropagator()

export const activeSpan = (): Span | undefined => Context.get(ActiveSpan)

/** Starts the span of a request or a job, which the rest of its context then belongs to. */
export function startRoot(
  tracer: SdkTracer,
  name: string,
  kind: SpanKind,
  attributes: Attributes,
  headers: object = {},
): Span {
  const span = tracer.startSpan(
    name,
    { kind, attributes },
    propagator.extract(ROOT_CONTEXT, headers, defaultTextMapGetter),
  )
  Context.set(ActiveSpan, span)
  Context.set(TraceId, span.spanContext().traceId)
  return span
}

export function startChild(
  tracer: SdkTracer,
  name: string,
  kind: SpanKind,
  attributes: Attributes | undefined,
): Span {
  const parent = activeSpan()
  return tracer.startSpan(
    name,
    { kind, attributes },
    parent ? trace.setSpan(ROOT_CONTEXT, parent) : ROOT_CONTEXT,
  )
}

export function endSpan(span: Span | undefined, errorType: string | undefined): void {
  if (errorType !== undefined)
    span?.setAttribute('error.type', errorType).setStatus({ code: SpanStatusCode.ERROR })
  span?.end()
}

export function writeHeaders(
  span: Span,
  headers: Record<string, string> = {},
): Record<string, string> {
  propagator.inject(trace.setSpan(ROOT_CONTEXT, span), headers, defaultTextMapSetter)
  return headers
}

/** Runs `work` so that the spans that it starts are children of `span`. */
export function within<T>(span: Span, work: () => T): T {
  let result!: T
  let failure: { error: unknown } | undefined
  // Context.with starts its work at once, but would turn a synchronous result into a promise.
  void Context.with(ActiveSpan, span, () => {
    try {
      result = work()
    } catch (error) {
      failure = { error }
    }
  })
  if (failure) throw failure.error
  return result
}

/** Makes spans of your own. With no exporter and no inspector, it only runs the work. */
export class Tracer {
  readonly #tracer: SdkTracer | undefined

  /** @internal */
  constructor(tracer: SdkTracer | undefined) {
    this.#tracer = tracer
  }

  /** The id of the current trace, if there is one. */
  get traceId(): string | undefined {
    return activeSpan()?.spanContext().traceId
  }

  /** Runs `work` in a span, which ends when its promise settles. */
  span<T>(name: string, work: () => T, attributes?: Labels): T {
    if (!this.#tracer) return work()
    const span = startChild(this.#tracer, name, SpanKind.INTERNAL, attributes)
    return observe(Context.current() ? () => within(span, work) : work, (errorType) =>
      endSpan(span, errorType),
    )
  }

  /** Adds attributes to the current span. */
  annotate(attributes: Labels): void {
    activeSpan()?.setAttributes(attributes)
  }
}

markAbstract(Tracer)
