import {
  Config,
  type ComponentConfig,
  type PublishEntry,
  type ServiceContainer,
} from '@tenonjs/contracts'
import { env } from '@tenonjs/support'
import { MiddlewareRegistry } from './chain/middleware-registry.js'
import { middlewaresShape } from './chain/middleware-entry.js'
import { Pipeline } from './pipeline.js'
import { AccessLogMiddleware, accessLogShape } from './stock/access-log.js'
import { corsDefaults, CorsMiddleware, corsShape } from './stock/cors.js'
import { requestIdDefaults, RequestIdMiddleware, requestIdShape } from './stock/request-id.js'
import {
  securityHeadersDefaults,
  SecurityHeadersMiddleware,
  securityHeadersShape,
} from './stock/security-headers.js'
import { throttleDefaults, throttleSchema } from './throttle/throttle-config.js'
import { ThrottleMiddleware } from './throttle/throttle-middleware.js'
import { throttleWiring } from './throttle/throttle-provider.js'

function configFile(section: string, description: string, id = section): PublishEntry {
  const source = new URL(`../publish/${section}.ts`, import.meta.url)
  return { id, description, source, destination: `config/autoload/${section}.ts` }
}

export function ConfigProvider(): ComponentConfig {
  return {
    ...throttleWiring,
    dependencies: [
      ...throttleWiring.dependencies,
      {
        provide: MiddlewareRegistry,
        useFactory: (container: ServiceContainer) =>
          new MiddlewareRegistry(container.get(Config).get('middlewares'), container),
      },
      { provide: Pipeline, useFactory: (container: ServiceContainer) => new Pipeline(container) },
    ],
    middlewares: {
      global: { http: [] },
      aliases: {
        accessLog: AccessLogMiddleware,
        cors: CorsMiddleware,
        requestId: RequestIdMiddleware,
        securityHeaders: SecurityHeadersMiddleware,
        throttle: ThrottleMiddleware,
      },
      groups: {},
    },
    accessLog: { except: [] },
    cors: { ...corsDefaults, origins: env('CORS_ORIGINS', corsDefaults.origins) },
    requestId: requestIdDefaults,
    securityHeaders: securityHeadersDefaults,
    throttle: { ...throttleDefaults, driver: env('THROTTLE_DRIVER', throttleDefaults.driver) },
    configSchemas: {
      middlewares: middlewaresShape,
      accessLog: accessLogShape,
      cors: corsShape,
      requestId: requestIdShape,
      securityHeaders: securityHeadersShape,
      throttle: throttleSchema,
    },
    publish: [
      configFile('middlewares', 'Global middleware, aliases and groups', 'config'),
      configFile('cors', 'CORS settings'),
      configFile('throttle', 'Rate limit settings'),
    ],
  }
}
