import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { Aspect } from '@tenonjs/container'
import {
  Command,
  messageOf,
  sourceFacts,
  tokenName,
  type AnnotationKey,
  type Application,
  type Class,
} from '@tenonjs/contracts'
import { Listener } from '@tenonjs/events'
import type { ConfigRepository } from '../config/config-repository.js'
import { annotatedClass, injectableClasses } from '../modules/scan-classes.js'
import { readText } from '../read-text.js'

const AT_BOOT = "Call it from a service provider's boot(), or from a @Listener(BootApplication)."
const AT_SHUTDOWN = 'Name it dispose(), or call it from a @Listener(BeforeShutdown).'
const NEST_HOOKS = {
  onModuleInit: AT_BOOT,
  onApplicationBootstrap: AT_BOOT,
  onModuleDestroy: AT_SHUTDOWN,
  beforeApplicationShutdown: AT_SHUTDOWN,
  onApplicationShutdown: AT_SHUTDOWN,
}

/** Warnings about code that is valid but likely wrong, such as other frameworks' idioms. */
export function appWarnings(app: Application & { config: ConfigRepository }): string[] {
  const warnings = [
    ...nestHooks(app),
    ...unusedSubclasses(app),
    ...garbledConfigFiles(app.config.files, app.paths.base),
  ]
  const lazyLoader = ['lazy_loader', 'lazy-loader', 'lazyLoader'].find((key) => app.config.has(key))
  if (lazyLoader) {
    warnings.push(
      `nothing reads "${lazyLoader}". Write @Inject({ lazy: true }) where it is needed.`,
    )
  }
  return warnings
}

function nestHooks({ classes }: Application): string[] {
  return injectableClasses(classes).flatMap((target) =>
    Object.entries(NEST_HOOKS)
      .filter(([hook]) => hook in target.prototype)
      .map(([hook, remedy]) => `Tenon does not call ${target.name}.${hook}(). ${remedy}`),
  )
}

/** Subclasses of a listener, an aspect or a command that do not become one themselves. */
function unusedSubclasses({ classes, config, container }: Application): string[] {
  const kinds: [AnnotationKey, string][] = [
    [Listener, 'listeners'],
    [Aspect, 'aspects'],
    [Command, 'commands'],
  ]
  const isBound = ({ name }: Class): boolean =>
    container.bindings().some((one) => one.kind !== 'autowired' && one.implementation === name)

  return classes.flatMap(({ target, file }) =>
    kinds.flatMap(([annotation, list]) => {
      const owner = annotatedClass(target, annotation)
      if (!owner || owner === target || sourceFacts(target)?.abstract) return []
      const inherits = annotation !== Command && sourceFacts(owner)?.abstract
      if (inherits || config.get<unknown[]>(list, []).includes(target) || isBound(target)) return []
      const name = `@${annotation.annotationName}`
      return (
        `${target.name} (${file}) does not inherit ${name} from ${tokenName(owner)}. ` +
        `Give it its own ${name}, or add it to \`${list}\` in config/config.ts.`
      )
    }),
  )
}

/** Node and the compiler read a legacy code page as UTF-8, and replace each accented letter. */
function garbledConfigFiles(files: readonly string[], base: string): string[] {
  return files.flatMap((file) => {
    try {
      if (existsSync(join(base, file))) readText(join(base, file))
      return []
    } catch (error) {
      return `${file} is read wrongly. ${messageOf(error)}`
    }
  })
}
