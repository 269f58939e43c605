import type { ComponentConfig } from '@tenonjs/contracts'
import { routerConfigShape, type RouterConfig } from './router-config.js'

export function ConfigProvider(): ComponentConfig {
  return {
    router: { ignoreTrailingSlash: false } satisfies RouterConfig,
    configSchemas: { router: routerConfigShape },
    publish: [
      {
        id: 'config',
        description: 'Router settings',
        source: new URL('../publish/router.ts', import.meta.url),
        destination: 'config/autoload/router.ts',
      },
    ],
  }
}
