export { Counter, Histogram, Trace } from './annotations.js'
export { ConfigProvider } from './config-provider.js'
export {
  Metrics,
  type CounterMetric,
  type GaugeMetric,
  type GaugeOptions,
  type HistogramMetric,
  type HistogramOptions,
  type Labels,
  type MetricOptions,
} from './metrics/metrics.js'
export type { OtlpConfig, TelemetryConfig } from './telemetry-config.js'
export { Tracer } from './tracer.js'
