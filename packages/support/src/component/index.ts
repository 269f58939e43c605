export { createDriver, findDriver, type Driver } from './drivers.js'
export { withFileLock, type FileLock } from './file-lock.js'
export { importComponent, importPeer, installHint, resolvePeer, type Peer } from './peers.js'
export { availableCores, warnIfPerWorker, workerCount } from './workers.js'
