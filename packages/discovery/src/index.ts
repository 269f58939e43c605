export { ConfigProvider } from './config-provider.js'
export type { DiscoveryConfig } from './discovery-config.js'
export { Discovery } from './discovery.js'
export type { DiscoveryDriver, Registration, ServiceNode } from './driver.js'
