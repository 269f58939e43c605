export type { ValueType } from './actions/conversion.js'
export type { ModelResolver, RouteBinding } from './actions/model-argument.js'
export { Body, Param, Query, type ParamOptions } from './actions/parameter-annotations.js'
export { ConfigProvider } from './config-provider.js'
export { Middleware } from './controllers/middleware-annotation.js'
export {
  AutoController,
  Controller,
  DeleteMapping,
  GetMapping,
  HeadMapping,
  OptionsMapping,
  PatchMapping,
  PostMapping,
  PutMapping,
  RequestMapping,
  type ControllerOptions,
  type MappingOptions,
  type RequestMappingOptions,
} from './controllers/route-annotations.js'
export type { ExceptionHandler, ExceptionsConfig } from './exceptions/exceptions-config.js'
export type { HealthConfig } from './health/health-config.js'
export { HttpRouter } from './routing/http-router.js'
export { withServices, type HttpRoute, type RouteHandler } from './routing/route-handler.js'
export type { RouteFile, RoutingConfig } from './routing/routing-config.js'
export type { ServerConfig } from './transport/settings.js'
export type { HttpServerOptions } from './server-parts.js'
export { HttpServer, type FetchOptions } from './transport/http-server.js'
