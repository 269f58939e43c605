import {
  classAnnotations,
  classChain,
  ownAnnotations,
  sourceFacts,
  TenonError,
  type AbstractClass,
  type ScannedClass,
} from '@tenonjs/contracts'
import { assertShape, shape } from '@tenonjs/support'
import {
  AutoController,
  Controller,
  DEFAULT_METHODS,
  MAPPINGS,
  type ControllerOptions,
  type Mapping,
} from './annotations.js'

const CONTROLLERS_FOLDER = /(?:^|\/)controllers\//i

const controllerOptions = shape.object({
  prefix: shape.string(),
  server: shape.string(),
  host: shape.string(),
})
const mappingOptions = shape.object({
  path: shape.string(),
  name: shape.string(),
  methods: shape.list(shape.string()),
  // The router checks these.
  status: shape.anything(),
  limits: shape.anything(),
})

/** A route that a controller's annotations ask for. */
export interface ControllerRoute {
  readonly server: string | undefined
  readonly host: string | undefined
  readonly path: string
  /** The controller's method. */
  readonly method: string
  readonly mapping: Mapping
  /** The prefix that the controller states, if the mapping's leading slash bypasses it. */
  readonly ignoredPrefix: string | undefined
}

type Warn = (message: string) => void

/** The routes of a class with `@Controller` or `@AutoController`; any other class has none. */
export function controllerRoutes(
  scanned: ScannedClass,
  compiled: boolean,
  warn: Warn,
): ControllerRoute[] {
  const { target, file } = scanned
  const automatic = classAnnotations(target, AutoController)
  const [options, ...more] = [...classAnnotations(target, Controller), ...automatic]
  if (!options) return []
  if (more.length > 0) {
    throw invalidController(scanned, 'is made a controller twice', 'Keep one of the decorators.')
  }
  assertShape(controllerOptions, options, `controller options of ${target.name}`)
  const prefix = options.prefix ?? defaultPrefix(target.name, file)
  const mapped = mappingsOf(scanned)
  const methods = automatic.length > 0 ? exposedMethods(target, compiled) : [...mapped.keys()]

  const routes = methods.flatMap((method) =>
    (mapped.get(method) ?? [{ path: method, methods: DEFAULT_METHODS }]).map((mapping) => {
      assertShape(mappingOptions, mapping, `mapping on ${target.name}.${method}`)
      const path = mappedPath(prefix, mapping.path ?? '')
      const ignoredPrefix = ignoresPrefix(options.prefix, mapping.path) ? prefix : undefined
      return { server: options.server, host: options.host, path, method, mapping, ignoredPrefix }
    }),
  )
  warnOfLeadingSlashes(scanned, routes, warn)
  warnOfParentOptions(scanned, options, warn)
  return routes
}

/** Whether a leading slash takes a mapping out of the prefix that its controller states. */
function ignoresPrefix(prefix = '', path = ''): boolean {
  const stem = mappedPath(prefix, '').replace(/\/$/, '')
  return path.startsWith('/') && !path.startsWith(stem)
}

/**
 * NestJS and Spring join `'/x'` to the prefix. Here it bypasses the prefix on purpose, so this
 * warns only of a path with no fixed first segment, and of a prefix that no route uses.
 */
function warnOfLeadingSlashes(
  { target, file }: ScannedClass,
  routes: readonly ControllerRoute[],
  warn: Warn,
): void {
  const prefixUnused = routes.every(({ ignoredPrefix }) => ignoredPrefix !== undefined)
  for (const { ignoredPrefix, path, method } of routes) {
    if (ignoredPrefix === undefined || !(prefixUnused || /^\/(?:$|[{:[])/.test(path))) continue
    const relative = path.slice(1)
    warn(
      `${target.name}.${method} (${file}) answers ${path}, not ${mappedPath(ignoredPrefix, relative)}: ` +
        "a mapping that starts with / ignores the controller's prefix. " +
        `${relative ? `Write '${relative}'` : 'Leave the path out'}, ` +
        "or move the method to a controller whose prefix is '/'.",
    )
  }
}

/** A subclass inherits its parent's mappings, but not its `server` or `host` option. */
function warnOfParentOptions(
  { target, file }: ScannedClass,
  own: ControllerOptions,
  warn: Warn,
): void {
  for (const parent of classChain(target).slice(1)) {
    const [options] = [Controller, AutoController].flatMap((it) => classAnnotations(parent, it))
    if (!options) continue
    for (const key of ['server', 'host'] as const) {
      if (options[key] === undefined || own[key] !== undefined) continue
      warn(
        `${target.name} (${file}) does not inherit the ${key} "${options[key]}" of ${parent.name}. ` +
          `State "${key}" in its own controller options.`,
      )
    }
    return
  }
}

/** An error for each class that has mappings but is no controller, nor the parent of one. */
export function strayMappings(classes: readonly ScannedClass[]): TenonError[] {
  const parents = new Set(classes.flatMap(({ target }) => classChain(target).slice(1)))
  const isStray = (target: AbstractClass): boolean => {
    const annotations: unknown[] = ownAnnotations(target).map((use) => use.annotation)
    if (annotations.includes(Controller) || annotations.includes(AutoController)) return false
    if (parents.has(target) || sourceFacts(target)?.abstract) return false
    return annotations.some((annotation) => MAPPINGS.has(annotation))
  }
  return classes
    .filter(({ target }) => isStray(target))
    .map((scanned) =>
      invalidController(scanned, 'has mappings but is no controller', 'Add @Controller() to it.'),
    )
}

/** The mappings of each method, from the nearest class in the chain that maps it. */
function mappingsOf(scanned: ScannedClass): Map<string, Mapping[]> {
  const found = new Map<string, Mapping[]>()
  for (const owner of classChain(scanned.target)) {
    const mappedBySubclass = new Set(found.keys())
    for (const { annotation, member, value, static: isStatic } of ownAnnotations(owner)) {
      if (!MAPPINGS.has(annotation)) continue
      if (isStatic || typeof member !== 'string') {
        const reason = `has @${annotation.annotationName} on something that is no instance method`
        throw invalidController(scanned, reason, 'Move it to a method that is not static.')
      }
      if (!mappedBySubclass.has(member))
        found.set(member, [...(found.get(member) ?? []), value as Mapping])
    }
  }
  return found
}

function invalidController(scanned: ScannedClass, reason: string, hint: string): TenonError {
  const summary = `${scanned.target.name} (${scanned.file}) ${reason}`
  return new TenonError('TENON_INVALID_CONTROLLER', summary, { hint })
}

/**
 * The methods that an `@AutoController` exposes.
 * @param compiled Whether the app is TypeScript, where only the build knows which methods are private.
 */
function exposedMethods(target: AbstractClass, compiled: boolean): string[] {
  const hidden = sourceFacts(target)?.hiddenMethods
  const summary = `@AutoController cannot expose ${target.name}`
  if (hidden?.length) {
    throw new TenonError('TENON_UNSAFE_AUTO_CONTROLLER', summary, {
      details: [`Its private or protected methods would become routes: ${hidden.join(', ')}.`],
      hint: `Write them as #${hidden[0]}, or use @Controller with a mapping on each action.`,
    })
  }
  if (compiled && !hidden) {
    throw new TenonError('TENON_UNSAFE_AUTO_CONTROLLER', summary, {
      details: ['The compiled class does not say which of its methods are private.'],
      hint: 'Build the app with "tenon build", or use @Controller with a mapping on each action.',
    })
  }
  // The container calls dispose() at shutdown: it is no action.
  return ownMethods(target).filter((name) => !name.startsWith('_') && name !== 'dispose')
}

/** The instance methods that this very class declares: no accessors, and no constructor. */
export function ownMethods(target: AbstractClass): string[] {
  const prototype = target.prototype as object
  return Object.getOwnPropertyNames(prototype).filter(
    (name) =>
      name !== 'constructor' &&
      typeof Object.getOwnPropertyDescriptor(prototype, name)!.value === 'function',
  )
}

/** The folders between `controllers/` and the file: `['admin']` for `app/controllers/admin/a.ts`. */
export function namespaceOf(file: string): string[] {
  const match = CONTROLLERS_FOLDER.exec(file)
  if (!match) return []
  return file
    .slice(match.index + match[0].length)
    .split('/')
    .slice(0, -1)
}

/** The prefix of a controller that states none: `/demo/my_data` for `demo/MyDataController`. */
function defaultPrefix(className: string, file: string): string {
  const parts = [...namespaceOf(file), className.replace(/Controller$/, '')]
  return `/${parts.filter(Boolean).map(snakeCase).join('/')}`
}

/** A mapping's whole path. One that starts with `/` ignores the prefix. */
function mappedPath(prefix: string, path: string): string {
  if (path.startsWith('/')) return path
  const base = `/${prefix.replace(/^\//, '')}`
  if (path === '') return base
  const stem = base.replace(/\/$/, '')
  if (!path.startsWith('[/')) return `${stem}/${path}`
  return stem === '' ? `/[${path.slice(2)}` : stem + path
}

function snakeCase(name: string): string {
  return name
    .replaceAll(/([\p{Ll}\d])(\p{Lu})/gu, '$1_$2')
    .replaceAll(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1_$2')
    .toLowerCase()
}
