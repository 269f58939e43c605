export { ConfigProvider } from './config-provider.js'
export { Consumer, type ConsumerOptions, type NatsConsumer, type NatsMessage } from './consumer.js'
export type { NatsConfig, StreamConfig } from './nats-config.js'
export { Nats } from './nats.js'
