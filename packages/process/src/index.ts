export { ProcessRunner } from '@tenonjs/contracts'
export { ConfigProvider, type ProcessConfig } from './config-provider.js'
export {
  Process,
  type ProcessEntry,
  type ProcessHandler,
  type ProcessOptions,
} from './processes.js'
export { Signal, type SignalEntry, type SignalName, type SignalOptions } from './signals.js'
