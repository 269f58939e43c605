import {
  BootWarnings,
  messageOf,
  TenonError,
  type Application,
  type ScannedClass,
} from '@tenonjs/contracts'
import type { MiddlewareEntry } from '@tenonjs/middleware'
import { describeValue, shape, type Shape } from '@tenonjs/support'
import {
  controllerRoutes,
  strayMappings,
  type ControllerRoute,
} from '../controllers/controller-routes.js'
import { registryOf, type HttpRouter } from './http-router.js'
import { DEFAULT_SERVER } from './route-registry.js'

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
  /** Only requests for this host match. It may have placeholders: `'{tenant}.example.com'`. */
  readonly host?: string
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
    host: shape.string(),
  },
  ['path'],
)

export const routingShape: Shape = shape.object({
  files: shape.list(shape.union(shape.string(), routeFile)),
})

const DEFAULT_FILE: RouteFile = { path: 'config/routes' }

/** Adds the routes of the app's route files, then of its controllers. Returns every error. */
export async function loadRoutes(app: Application, router: HttpRouter): Promise<TenonError[]> {
  const registry = registryOf(router)
  const problems = strayMappings(app.classes)
  for (const file of routeFiles(app)) {
    problems.push(...(await registry.collect(file.path, () => loadFile(file, app, router))))
  }
  const warn = (message: string): void => app.container.get(BootWarnings).add(message)
  for (const scanned of app.classes) {
    const add = (): void => {
      for (const route of controllerRoutes(scanned, app.paths.compiled, warn)) {
        addControllerRoute(scanned, route, router)
      }
    }
    problems.push(...(await registry.collect(scanned.file, add)))
  }
  return problems
}

function addControllerRoute(
  { target, file }: ScannedClass,
  route: ControllerRoute,
  router: HttpRouter,
): void {
  const { server = DEFAULT_SERVER, host, path, method, mapping, ignoredPrefix } = route
  const { methods, name, status, limits } = mapping
  const note = ignoredPrefix ? `, whose leading / ignores the prefix ${ignoredPrefix}` : ''
  registryOf(router).source = `${file} (${target.name}.${method}${note})`
  router
    .server(server)
    .addRoute(methods, path, [target, method as never], { name, host, status, limits })
}

function routeFiles(app: Application): RouteFile[] {
  const listed = app.config
    .get<readonly (string | RouteFile)[]>('routing.files', [])
    .map((file) => (typeof file === 'string' ? { path: file } : file))
  const isDefault = ({ path }: RouteFile): boolean =>
    path.replace(/^\.\/|\.[cm]?[jt]s$/g, '') === DEFAULT_FILE.path
  return listed.some(isDefault) ? listed : [DEFAULT_FILE, ...listed]
}

async function loadFile(file: RouteFile, app: Application, router: HttpRouter): Promise<void> {
  const { path, prefix = '', server = DEFAULT_SERVER, middleware, name, host } = file
  const refuse = (reason: string, hint: string, cause?: unknown): TenonError =>
    new TenonError('TENON_INVALID_ROUTE_FILE', `the route file ${path} ${reason}`, { hint, cause })

  const module = await app.import(path)
  if (!module && file === DEFAULT_FILE) return
  if (!module) {
    throw refuse(
      'does not exist',
      'Correct routing.files. In TypeScript, tsconfig.json must include it.',
    )
  }
  const define = module.default
  if (typeof define !== 'function') {
    throw refuse(
      `has ${describeValue(define)} as its default export`,
      'Write: export default (router: HttpRouter) => { … }',
    )
  }
  try {
    await router
      .server(server)
      .group(prefix, (group) => define(group, app), { middleware, name, host })
  } catch (error) {
    if (error instanceof TenonError) throw error
    throw refuse(`failed: ${messageOf(error)}`, 'Correct the code in that file.', error)
  }
}
