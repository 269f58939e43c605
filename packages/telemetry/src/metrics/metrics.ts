import type { Attributes, Meter, MetricOptions as Advice } from '@opentelemetry/api'
import { markAbstract, TenonError } from '@tenonjs/contracts'
import { assertShape, shape, type Shape } from '@tenonjs/support'

export type Labels = Readonly<Record<string, string | number | boolean | undefined>>

export interface MetricOptions {
  readonly description?: string
  /** `'s'` or `'By'` adds `_seconds` or `_bytes` to the name that Prometheus sees. */
  readonly unit?: string
}

export interface HistogramOptions extends MetricOptions {
  /** Upper bounds, rising. The default suits seconds. */
  readonly buckets?: readonly number[]
}

export interface GaugeOptions extends MetricOptions {
  /** How a scrape joins the values of several processes. Default `'sum'`. */
  readonly merge?: 'sum' | 'max'
}

export interface CounterMetric {
  add(amount?: number, labels?: Labels): void
}

export interface GaugeMetric {
  set(value: number, labels?: Labels): void
}

export interface HistogramMetric {
  record(value: number, labels?: Labels): void
}

export const SECONDS: readonly number[] = [
  0.001, 0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10, 60,
]

const MAX_METRICS = 1000
const MAX_LABEL_LENGTH = 200
const OVERFLOW = { 'otel.metric.overflow': true }

export const NAME: Shape = shape.custom(
  'a name such as orders.placed',
  (name) => typeof name === 'string' && /^[a-z][\w.]{0,199}$/i.test(name),
)

export const OPTIONS: Shape = shape.object({
  description: shape.string(),
  unit: shape.string(),
  merge: shape.oneOf('sum', 'max'),
  buckets: shape.custom(
    'up to 100 rising numbers',
    (list) =>
      Array.isArray(list) &&
      list.length <= 100 &&
      list.every((bound, index) => Number.isFinite(bound) && !(bound <= list[index - 1])),
  ),
})

type Recorder = (value: number, labels?: Labels) => void

/** Makes metrics of your own. Asking twice for one name gives the same metric. */
export class Metrics {
  readonly #meter: Meter
  readonly #maxSeries: number
  readonly #mergedByMax: Set<string>
  readonly #made = new Map<
    string,
    { readonly kind: string; readonly name: string; readonly record: Recorder }
  >()

  /** @internal */
  constructor(meter: Meter, maxSeries: number, mergedByMax: Set<string>) {
    this.#meter = meter
    this.#maxSeries = maxSeries
    this.#mergedByMax = mergedByMax
  }

  counter(name: string, options: MetricOptions = {}): CounterMetric {
    const record = this.#recorder('counter', name, options, (advice) => {
      const counter = this.#meter.createCounter(name, advice)
      return (amount, labels) => counter.add(amount, labels)
    })
    return { add: (amount = 1, labels) => record(amount, labels) }
  }

  gauge(name: string, options: GaugeOptions = {}): GaugeMetric {
    const set = this.#recorder('gauge', name, options, (advice) => {
      if (options.merge === 'max') this.#mergedByMax.add(name)
      const gauge = this.#meter.createGauge(name, advice)
      return (value, labels) => gauge.record(value, labels)
    })
    return { set }
  }

  histogram(name: string, options: HistogramOptions = {}): HistogramMetric {
    const record = this.#recorder('histogram', name, options, (advice) => {
      const explicitBucketBoundaries = [...(options.buckets ?? SECONDS)]
      const histogram = this.#meter.createHistogram(name, {
        ...advice,
        advice: { explicitBucketBoundaries },
      })
      return (value, labels) => histogram.record(value, labels)
    })
    return { record }
  }

  #recorder(
    kind: string,
    name: string,
    options: MetricOptions,
    create: (advice: Advice) => Recorder,
  ): Recorder {
    assertShape(NAME, name, 'name of a metric')
    // Prometheus reads `a.b` and `a_b` as one name.
    const key = name.replaceAll(/[._]+/g, '_')
    const made = this.#made.get(key)
    if (made?.kind === kind && made.name === name) return made.record
    if (made)
      throw invalid(`${name} clashes with the ${made.kind} ${made.name}`, 'Give it another name.')
    if (this.#made.size >= MAX_METRICS)
      throw invalid(
        `there are over ${MAX_METRICS} metrics`,
        'Put what varies in labels, and not in the name.',
      )
    assertShape(OPTIONS, options, `options of the metric ${name}`)
    const write = create({ description: options.description ?? name, unit: options.unit ?? '' })
    const cap = labelCap(this.#maxSeries)
    const record: Recorder = (value, labels = {}) => {
      // One NaN would spoil a sum for good.
      if (Number.isFinite(value)) write(value, cap(labels))
    }
    this.#made.set(key, { kind, name, record })
    return record
  }
}

markAbstract(Metrics)

const invalid = (summary: string, hint: string): TenonError =>
  new TenonError('TENON_INVALID_OPTIONS', summary, { hint })

/** The SDK's own limit starts anew at each collection, so it does not bound a process's memory. */
function labelCap(limit: number): (labels: Labels) => Labels & Attributes {
  const seen = new Set<string>()
  return (labels) => {
    const entries = Object.entries(labels)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => [name, String(value).slice(0, MAX_LABEL_LENGTH)] as const)
      .sort(([a], [b]) => (a < b ? -1 : 1))
    const key = JSON.stringify(entries)
    if (seen.size < limit) seen.add(key)
    return seen.has(key) ? Object.fromEntries(entries) : OVERFLOW
  }
}
