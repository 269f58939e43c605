import { env, shape, type Shape } from '@tenonjs/support'

/** The options of `Views`, and the `view` config section. */
export interface ViewConfig {
  /** The templates' folder: from the app's folder, or alone from the current one. Default `views`. */
  readonly path?: string
  /** Whether each template is read only once. By default, when `NODE_ENV` is `production`. */
  readonly cache?: boolean
  /** Values and helper functions that every template reaches as `it.name`. */
  readonly shared?: Readonly<Record<string, unknown>>
}

export const viewConfigShape: Shape = shape.object({
  path: shape.string(),
  cache: shape.boolean(),
  shared: shape.record(shape.anything()),
})

export function viewDefaults(): Required<ViewConfig> {
  return { path: 'views', cache: env('NODE_ENV') === 'production', shared: {} }
}
