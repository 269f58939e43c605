export {
  Application,
  BeforeServerStart,
  BeforeShutdown,
  BootApplication,
  Command,
  Config,
  Logger,
  ServerStarted,
  SignalReceived,
  WorkerStarted,
  WorkerStopping,
  ServiceProvider,
  TenonError,
  type Binding,
  type CommandContext,
  type ComponentConfig,
} from '@tenonjs/contracts'
export { env } from '@tenonjs/support'
export { ConfigProvider } from './config-provider.js'
export type { AppOptions } from './config/load-config.js'
export { append, replace } from './config/merge.js'
export { createApp } from './create-app.js'
export { currentContainer } from '@tenonjs/context'
export type { LoggerConfig } from './logging/logger.js'
