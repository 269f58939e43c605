export {
  RpcMethod,
  RpcService,
  type RpcMethodOptions,
  type RpcServiceOptions,
} from './annotations.js'
export { RpcUnavailableError } from './client/transport.js'
export { ConfigProvider } from './config-provider.js'
export { RpcError, type RpcProtocol } from './protocol.js'
export type { RpcClientConfig, RpcConfig } from './rpc-config.js'
