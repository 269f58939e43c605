export { Broadcaster } from './broadcaster.js'
export { ConfigProvider } from './config-provider.js'
export type { WebSocketConfig, WebSocketLimits } from './websocket-config.js'
export {
  WebSocket,
  type Socket,
  type WebSocketHandler,
  type WebSocketOptions,
} from './websocket.js'
