import {
  createAnnotation,
  type Annotation,
  type AspectHandler,
  type AspectOptions,
  type JoinPoint,
} from '@tenonjs/contracts'
import { assertShape, shape } from '@tenonjs/support'
import {
  Metrics,
  NAME,
  OPTIONS,
  type HistogramOptions,
  type MetricOptions,
} from './metrics/metrics.js'
import { observe, secondsSince } from './observe.js'
import { Tracer } from './tracer.js'

type MetricAnnotation<Options> = Annotation<
  { name: string; options: Options },
  [name: string, options?: Options],
  MethodDecorator
>

function metricAnnotation<Options extends MetricOptions>(label: string): MetricAnnotation<Options> {
  return createAnnotation(label, (name: string, options: Options = {} as Options) => {
    assertShape(NAME, name, `@${label} name`)
    assertShape(OPTIONS, options, `@${label} options`)
    return { name, options }
  })
}

/** Counts a method's calls. One that fails has the label `error.type`. */
export const Counter: MetricAnnotation<MetricOptions> = metricAnnotation('Counter')

/** Records how many seconds each call of a method takes. */
export const Histogram: MetricAnnotation<HistogramOptions> = metricAnnotation('Histogram')

/** Runs a method in a span, which is named `Class.method` by default. */
export const Trace: Annotation<{ name: string | undefined }, [name?: string], MethodDecorator> =
  createAnnotation('Trace', (name?: string) => {
    assertShape(shape.object({ name: shape.string() }), { name }, '@Trace arguments')
    return { name }
  })

export class TelemetryAspect implements AspectHandler {
  static readonly inject = [Metrics, Tracer]
  // Outside the other aspects, so that it sees a call as its caller does.
  static readonly aspect: AspectOptions = {
    annotations: [Counter, Histogram, Trace],
    priority: 1000,
  }

  constructor(
    private readonly metrics: Metrics,
    private readonly tracer: Tracer,
  ) {}

  process(call: JoinPoint): unknown {
    const counters = call
      .annotations(Counter)
      .map(({ name, options }) => this.metrics.counter(name, options))
    const histograms = call
      .annotations(Histogram)
      .map(({ name, options }) => this.metrics.histogram(name, { unit: 's', ...options }))
    const span = call.annotation(Trace)
    const proceed = (): unknown => call.proceed()
    const start = performance.now()
    return observe(
      span
        ? () => this.tracer.span(span.name ?? `${call.className}.${call.methodName}`, proceed)
        : proceed,
      (errorType) => {
        for (const counter of counters) counter.add(1, { 'error.type': errorType })
        for (const histogram of histograms)
          histogram.record(secondsSince(start), { 'error.type': errorType })
      },
    )
  }
}
