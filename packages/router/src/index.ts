export type { UrlParams } from './build-url.js'
export { ConfigProvider, type RouterConfig } from './config-provider.js'
export type { HostParams, RouteParams } from './patterns/route-params.js'
export type { ResourceAction, ResourceOptions } from './resource.js'
export type {
  ControllerAction,
  GroupOptions,
  HandlerTemplate,
  Route,
  RouteLimits,
  RouteMatch,
  RouteOptions,
} from './route.js'
export { Router } from './router.js'
