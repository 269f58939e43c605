export { createDriver, findDriver, type Driver } from './drivers.js'
export { withFileLock, type FileLock } from './file-lock.js'
export {
  classGenerator,
  writeGenerated,
  type ClassName,
  type ClassTemplate,
  type GeneratorContext,
} from './generators.js'
export {
  hasComponent,
  importComponent,
  importPeer,
  installHint,
  resolvePeer,
  type Peer,
} from './peers.js'
export { redactError } from './redact.js'
export { availableCores, warnIfPerWorker, workerCount } from './workers.js'
export { backoffMs, type BackoffOptions } from './backoff.js'
export { OutageLog, untilStopped } from './long-running.js'
