import { createAnnotation, type Annotation } from '@tenonjs/contracts'
import type { MiddlewareEntry } from '@tenonjs/middleware'
import type { RouteLimits } from '@tenonjs/router'

export interface ControllerOptions {
  /** By default from the class's name and folder: `/admin/user` for `admin/UserController`. */
  readonly prefix?: string
  /** A key of `server.servers`. Default `'http'`. */
  readonly server?: string
  /** Only requests for this host match. It may have placeholders: `'{tenant}.example.com'`. */
  readonly host?: string
}

export interface MappingOptions {
  /** Follows the controller's prefix, unless it starts with `/`. Default: the prefix itself. */
  readonly path?: string
  /** The route's name, for `url()`. */
  readonly name?: string
  /** The status for a plain result, such as 201. A returned response keeps its own. */
  readonly status?: number
  /** Overrides `server.limits` for this route: `{ uploads: '500mb' }`. */
  readonly limits?: RouteLimits
}

export interface RequestMappingOptions extends MappingOptions {
  /** A list, or text such as `'get,post'`. Default GET and POST. */
  readonly methods?: string | readonly string[]
}

export interface Mapping extends MappingOptions {
  readonly methods: readonly string[]
}

type ControllerArguments = [options?: string | ControllerOptions]
type MappingArguments<Options> = [path?: string | Options, options?: Omit<Options, 'path'>]
type ControllerAnnotation = Annotation<ControllerOptions, ControllerArguments, ClassDecorator>
type MappingAnnotation<Options = MappingOptions> = Annotation<
  Mapping,
  MappingArguments<Options>,
  MethodDecorator
>

export const DEFAULT_METHODS: readonly string[] = ['GET', 'POST']

function controllerAnnotation(name: string): ControllerAnnotation {
  return createAnnotation(name, (options: string | ControllerOptions = {}) =>
    typeof options === 'string' ? { prefix: options } : options,
  )
}

function mappingAnnotation(
  name: string,
  defaults: readonly string[],
): MappingAnnotation<RequestMappingOptions> {
  return createAnnotation(name, (...[path, options]: MappingArguments<RequestMappingOptions>) => {
    const given = { ...(typeof path === 'string' ? { path } : path), ...options }
    const { methods = defaults } = given
    const list = typeof methods === 'string' ? methods.split(',') : methods
    return { ...given, methods: list.map((method) => method.trim().toUpperCase()) }
  })
}

/** Makes a route of each method that has a mapping. */
export const Controller: ControllerAnnotation = controllerAnnotation('Controller')

/** Makes a GET and POST route of each method that the class itself declares. */
export const AutoController: ControllerAnnotation = controllerAnnotation('AutoController')

/** Routes any HTTP methods to a controller's method. */
export const RequestMapping: MappingAnnotation<RequestMappingOptions> = mappingAnnotation(
  'RequestMapping',
  DEFAULT_METHODS,
)
export const GetMapping: MappingAnnotation = mappingAnnotation('GetMapping', ['GET'])
export const PostMapping: MappingAnnotation = mappingAnnotation('PostMapping', ['POST'])
export const PutMapping: MappingAnnotation = mappingAnnotation('PutMapping', ['PUT'])
export const PatchMapping: MappingAnnotation = mappingAnnotation('PatchMapping', ['PATCH'])
export const DeleteMapping: MappingAnnotation = mappingAnnotation('DeleteMapping', ['DELETE'])
export const HeadMapping: MappingAnnotation = mappingAnnotation('HeadMapping', ['HEAD'])
export const OptionsMapping: MappingAnnotation = mappingAnnotation('OptionsMapping', ['OPTIONS'])

export const MAPPINGS: ReadonlySet<unknown> = new Set([
  RequestMapping,
  GetMapping,
  PostMapping,
  PutMapping,
  PatchMapping,
  DeleteMapping,
  HeadMapping,
  OptionsMapping,
])

type Entries = readonly MiddlewareEntry[]
type Arguments = (MiddlewareEntry | Entries)[] | [middleware: MiddlewareEntry, priority: number]

/**
 * Adds middleware to every route of a controller, or to those of one method. It may be repeated.
 *
 * @example
 * \@Middleware(Auth, 'throttle:60,1m')
 * \@Middleware(Trace, 3) // with a priority
 */
export const Middleware: Annotation<Entries, Arguments, ClassDecorator & MethodDecorator> =
  createAnnotation('Middleware', (...args: Arguments) => {
    const [use, priority] = args
    const ranked = args.length === 2 && typeof priority === 'number'
    return (ranked ? [{ use, priority }] : args.flat()) as Entries
  })
