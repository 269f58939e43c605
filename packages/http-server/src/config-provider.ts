import {
  Application,
  Config,
  Logger,
  Server,
  type ComponentConfig,
  type PublishEntry,
  type ServiceContainer,
} from '@tenonjs/contracts'
import { MiddlewareRegistry } from '@tenonjs/middleware'
import { env, shape } from '@tenonjs/support'
import { exceptionsShape, type ExceptionsConfig } from './exceptions/exception-chain.js'
import { defaultHealthConfig, HealthProvider, healthShape } from './health/health-provider.js'
import { AppRoutes } from './routing/app-routes.js'
import { DescribeRoutesCommand } from './routing/describe-routes-command.js'
import { HttpRouter } from './routing/http-router.js'
import { routingShape, type RoutingConfig } from './routing/load-routes.js'
import { appEnvironment, RoutingProvider } from './routing/routing-provider.js'
import type { ServerParts } from './server-parts.js'
import { HttpServer } from './transport/http-server.js'
import { defaultServerSettings, serverSettingShapes } from './transport/settings.js'

const settingsFile = (section: string, description: string): PublishEntry => ({
  id: section === 'server' ? 'config' : section,
  description,
  source: new URL(`../publish/${section}.ts`, import.meta.url),
  destination: `config/autoload/${section}.ts`,
})

function createRoutes(container: ServiceContainer): AppRoutes {
  const environment = appEnvironment(container.get(Application))
  return new AppRoutes(environment, container.get(HttpRouter), container.get(MiddlewareRegistry))
}

function createServer(container: ServiceContainer): HttpServer {
  const parts: ServerParts = {
    settings: container.get(Config).get('server'),
    routes: container.get(AppRoutes),
    logger: container.get(Logger),
    container,
  }
  return new HttpServer(container.get(HttpRouter), parts)
}

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [
      {
        provide: HttpRouter,
        useFactory: (container: ServiceContainer) =>
          new HttpRouter(container.get(Config).get('router', {})),
      },
      { provide: AppRoutes, useFactory: createRoutes },
      { provide: HttpServer, useFactory: createServer },
      { provide: Server, useExisting: HttpServer },
    ],
    providers: [HealthProvider, RoutingProvider],
    commands: [DescribeRoutesCommand],
    server: defaultServerSettings(),
    routing: { files: [] } satisfies RoutingConfig,
    exceptions: {
      debug: env('APP_DEBUG', false),
      handlers: { http: [] },
    } satisfies ExceptionsConfig,
    health: defaultHealthConfig(),
    configSchemas: {
      server: shape.object(serverSettingShapes),
      routing: routingShape,
      exceptions: exceptionsShape,
      health: healthShape,
    },
    publish: [
      settingsFile('server', 'Addresses, limits, static files and Fastify plugins'),
      settingsFile('routing', 'Route files'),
      settingsFile('exceptions', 'Exception handlers and the debug switch'),
      settingsFile('health', 'Liveness and readiness routes'),
    ],
  }
}
