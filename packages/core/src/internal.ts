// What Tenon's own tools need to load an app step by step. Not a stable API.
export { resolvePaths } from './modules/app-paths.js'
export { bootFromRecipe, loadApp, readApp, type ReadApp } from './create-app.js'
export { findPublishers, type Publisher } from './discovery/component.js'
export {
  discoverComponents,
  findPackage,
  readManifest,
  type Manifest,
} from './discovery/discover-components.js'
export { readDotEnv } from './environment/dot-env.js'
export type { AppCommand } from './lifecycle/collect-commands.js'
export type { Kernel } from './lifecycle/kernel.js'
export { listFiles } from './modules/app-modules.js'
export { createLogger } from './logging/logger.js'
export { checkConfig } from './config/check-config.js'
export { appOptionKeys } from './config/load-config.js'
