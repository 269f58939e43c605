export { ConfigProvider } from './config-provider.js'
export { Streams, type Channel, type RouteStreamOptions } from './streams.js'
export { toAsyncIterable } from './to-async-iterable.js'
