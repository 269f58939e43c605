import { Config, type ComponentConfig, type ServiceContainer } from '@tenonjs/contracts'
import { MiddlewareRegistry } from './chain/middleware-registry.js'
import { middlewaresShape } from './chain/middlewares-config.js'

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [
      {
        provide: MiddlewareRegistry,
        useFactory: (container: ServiceContainer) =>
          new MiddlewareRegistry(container.get(Config).get('middlewares'), container),
      },
    ],
    middlewares: { global: {}, aliases: {}, groups: {} },
    configSchemas: { middlewares: middlewaresShape },
  }
}
