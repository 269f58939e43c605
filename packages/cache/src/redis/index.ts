export type { RedisCacheClient } from './client-adapters.js'
export { RedisStore, type RedisStoreOptions } from './redis-store.js'
export { TieredStore, type TieredStoreOptions } from './tiered-store.js'
