import type { ComponentConfig } from '@tenonjs/contracts'
import { shape, type Shape } from '@tenonjs/support'

/** The options of a `Router`, and the `router` config section. */
export interface RouterConfig {
  /** Whether `/a/` and `/a` reach the same route. Default `false`. */
  readonly ignoreTrailingSlash?: boolean
}

export const routerConfigShape: Shape = shape.object({ ignoreTrailingSlash: shape.boolean() })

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
