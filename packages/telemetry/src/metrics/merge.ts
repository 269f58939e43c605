import {
  DataPointType,
  type DataPoint,
  type Histogram,
  type MetricData,
} from '@opentelemetry/sdk-metrics'

type Value = number | Histogram

/** Whether a metric only grows, so that it still counts after its process has ended. */
export function isCumulative(metric: MetricData): boolean {
  return (
    metric.dataPointType === DataPointType.HISTOGRAM ||
    (metric.dataPointType === DataPointType.SUM && metric.isMonotonic)
  )
}

function add(first: Value, second: Value, takesMax: boolean): Value {
  if (typeof first === 'number' && typeof second === 'number')
    return takesMax ? Math.max(first, second) : first + second
  const [a, b] = [first, second] as [Histogram, Histogram]
  // A reload may change a histogram's buckets, and then the two cannot be added.
  if (String(a.buckets.boundaries) !== String(b.buckets.boundaries)) return a
  const counts = a.buckets.counts.map((count, index) => count + b.buckets.counts[index]!)
  return {
    count: a.count + b.count,
    sum: (a.sum ?? 0) + (b.sum ?? 0),
    buckets: { ...a.buckets, counts },
  }
}

/** Joins the metrics of several processes. Where they disagree on what a metric is, the first wins. */
export function mergeMetrics(
  all: readonly MetricData[],
  mergedByMax: ReadonlySet<string>,
): MetricData[] {
  const merged = new Map<string, { metric: MetricData; points: Map<string, DataPoint<Value>> }>()
  for (const metric of all) {
    const { name } = metric.descriptor
    if (!merged.has(name)) merged.set(name, { metric, points: new Map() })
    const { metric: first, points } = merged.get(name)!
    if (first.dataPointType !== metric.dataPointType) continue
    for (const point of metric.dataPoints as DataPoint<Value>[]) {
      const key = JSON.stringify(point.attributes, Object.keys(point.attributes).sort())
      const known = points.get(key)
      points.set(
        key,
        known ? { ...known, value: add(known.value, point.value, mergedByMax.has(name)) } : point,
      )
    }
  }
  return [...merged.values()].map(
    ({ metric, points }) => ({ ...metric, dataPoints: [...points.values()] }) as MetricData,
  )
}
