// For Tenon's own packages. It may change in any release.
export { LIMIT_KEYS } from './socket-config.js'
export { START } from './socket-servers.js'
export { batchWrites } from './batch-writes.js'
