import { ServiceProvider, type ComponentConfig } from '@tenonjs/contracts'
import { HttpRouter } from '@tenonjs/http-server'
import { registryOf } from '@tenonjs/http-server/internal'
import { env } from '@tenonjs/support'
import { commands } from './commands.js'
import { addDocsRoutes } from './docs-routes.js'
import { noteCallSite } from './document/app-handlers.js'
import { openApiShape, type OpenApiSettings } from './openapi-config.js'

class OpenApiProvider extends ServiceProvider {
  register(): void {
    registryOf(this.container.get(HttpRouter)).observers.push(noteCallSite)
    if (this.config.get('openapi.enabled')) addDocsRoutes(this.app)
  }
}

export function ConfigProvider(): ComponentConfig {
  return {
    providers: [OpenApiProvider],
    commands,
    openapi: {
      enabled: env('OPENAPI_ENABLED', env('NODE_ENV') === 'development'),
      documentPath: '/openapi.json',
      docsPath: '/docs',
      middleware: [],
      server: 'http',
      include: [],
      document: {},
    } satisfies OpenApiSettings,
    configSchemas: { openapi: openApiShape },
    publish: [
      {
        id: 'config',
        description: 'OpenAPI settings',
        source: new URL('../publish/openapi.ts', import.meta.url),
        destination: 'config/autoload/openapi.ts',
      },
    ],
  }
}
