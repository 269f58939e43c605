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
import type { HttpRouter } from '../routing/http-router.js'
import { DEFAULT_SERVER } from '../routing/route-registry.js'
import { exposedMethods } from './auto-controller.js'
import { defaultPrefix, mappedPath } from './controller-prefix.js'
import {
  AutoController,
  Controller,
  DEFAULT_METHODS,
  MAPPINGS,
  type Mapping,
} from './route-annotations.js'

const controllerOptions = shape.object({ prefix: shape.string(), server: shape.string() })
const mappingOptions = shape.object({
  path: shape.string(),
  name: shape.string(),
  methods: shape.list(shape.string()),
})

/** Adds the routes of a class with `@Controller` or `@AutoController`; any other class has none. */
export function addControllerRoutes(
  router: HttpRouter,
  scanned: ScannedClass,
  compiled: boolean,
): void {
  const { target, file } = scanned
  const automatic = classAnnotations(target, AutoController)
  const [options, ...more] = [...classAnnotations(target, Controller), ...automatic]
  if (!options) return
  if (more.length > 0) {
    throw invalidController(scanned, 'is made a controller twice', 'Keep one of the decorators.')
  }
  assertShape(controllerOptions, options, `controller options of ${target.name}`)
  const prefix = options.prefix ?? defaultPrefix(target.name, file)
  const server = router.server(options.server ?? DEFAULT_SERVER)
  const mapped = mappingsOf(scanned)
  const methods = automatic.length > 0 ? exposedMethods(target, compiled) : [...mapped.keys()]

  for (const method of methods) {
    for (const mapping of mapped.get(method) ?? [{ path: method, methods: DEFAULT_METHODS }]) {
      assertShape(mappingOptions, mapping, `mapping on ${target.name}.${method}`)
      const path = mappedPath(prefix, mapping.path ?? '')
      server.addRoute(mapping.methods, path, [target, method as never], { name: mapping.name })
    }
  }
}

/** The classes whose mappings would silently give no route. */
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

/** By method. For each, the nearest class that maps it decides. */
function mappingsOf(scanned: ScannedClass): Map<string, Mapping[]> {
  const found = new Map<string, Mapping[]>()
  for (const owner of classChain(scanned.target)) {
    const decided = new Set(found.keys())
    for (const { annotation, member, value, static: isStatic } of ownAnnotations(owner)) {
      if (!MAPPINGS.has(annotation)) continue
      if (isStatic || typeof member !== 'string') {
        const reason = `has @${annotation.annotationName} on something that is no instance method`
        throw invalidController(scanned, reason, 'Move it to a method that is not static.')
      }
      if (!decided.has(member)) found.set(member, [...(found.get(member) ?? []), value as Mapping])
    }
  }
  return found
}

function invalidController(scanned: ScannedClass, reason: string, hint: string): TenonError {
  const summary = `${scanned.target.name} (${scanned.file}) ${reason}`
  return new TenonError('TENON_INVALID_CONTROLLER', summary, { hint })
}
