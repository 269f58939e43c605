import type { MiddlewareEntry } from '@tenonjs/middleware'
import { shape, type Shape } from '@tenonjs/support'

/** A module whose default export adds routes, and what all of those routes get. */
export interface RouteFile {
  /** From the app's folder, with no extension: `'config/routes/api'`. */
  readonly path: string
  readonly prefix?: string
  readonly middleware?: readonly MiddlewareEntry[]
  /** Goes before the name of each named route: `'api.'`. */
  readonly name?: string
  /** A key of `server.servers`. Default `'http'`. */
  readonly server?: string
}

/** The `routing` section. */
export interface RoutingConfig {
  /** `config/routes` is loaded too, if it exists. List it to give it options. */
  readonly files?: readonly (string | RouteFile)[]
}

const routeFile = shape.object(
  {
    path: shape.string(),
    prefix: shape.string(),
    middleware: shape.list(shape.anything()),
    name: shape.string(),
    server: shape.string(),
  },
  ['path'],
)

export const routingShape: Shape = shape.object({
  files: shape.list(shape.union(shape.string(), routeFile)),
})
