export { ConfigProvider } from './config-provider.js'
export { delimiterFramer, FrameReader, lengthFramer, type Frame, type Framer } from './framers.js'
export type {
  SocketConfig,
  SocketLimits,
  SocketServerConfig,
  TcpConnection,
  TcpHandler,
  UdpHandler,
  UdpPeer,
} from './socket-config.js'
export { SocketServers } from './socket-servers.js'
