import { shape, type Shape } from '@tenonjs/support'

/** The options of a `Router`, and the `router` config section. */
export interface RouterConfig {
  /** Whether `/a/` and `/a` reach the same route. Default `false`. */
  readonly ignoreTrailingSlash?: boolean
}

export const routerConfigShape: Shape = shape.object({ ignoreTrailingSlash: shape.boolean() })
