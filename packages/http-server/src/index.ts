export type { ValueType } from './actions/conversion.js'
export { withServices, type HttpRoute, type RouteHandler } from './actions/handlers.js'
export type { ModelResolver, RouteBinding } from './actions/model-binding.js'
export { Body, Param, Query, type ParamOptions } from './actions/parameter-annotations.js'
export { ConfigProvider } from './config-provider.js'
export {
  AutoController,
  Controller,
  DeleteMapping,
  GetMapping,
  HeadMapping,
  Middleware,
  OptionsMapping,
  PatchMapping,
  PostMapping,
  PutMapping,
  RequestMapping,
  type ControllerOptions,
  type MappingOptions,
  type RequestMappingOptions,
} from './controllers/annotations.js'
export type { ExceptionHandler, ExceptionsConfig } from './exceptions/exception-chain.js'
export type { HealthConfig } from './health/health-provider.js'
export { HttpRouter } from './routing/http-router.js'
export type { RouteFile, RoutingConfig } from './routing/load-routes.js'
export type { ServerConfig } from './transport/settings.js'
export type { HttpServerOptions } from './server-parts.js'
export { afterResponse } from './transport/after-response.js'
export { HttpServer, type FetchOptions } from './transport/http-server.js'
