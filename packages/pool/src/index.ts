export { ConfigProvider } from './config-provider.js'
export { createPool, type CreatePoolOptions } from './create-pool.js'
export {
  ConstantFrequency,
  Frequency,
  type ConstantFrequencyOptions,
  type FrequencyOptions,
} from './frequency.js'
export type { Lease } from './lease.js'
export { PoolExhaustedError } from './pool-errors.js'
export { PoolFactory } from './pool-factory.js'
export { poolLimitsShape, type PoolLimits, type PoolOptions } from './pool-options.js'
export type { FlushOptions, PoolStats, ShrinkablePool } from './pool-stats.js'
export { Pool } from './pool.js'
