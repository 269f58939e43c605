import { messageOf, TenonError, type ErrorCode, type TenonErrorOptions } from '@tenonjs/contracts'
import {
  isClass,
  isPlainObject,
  nearestName,
  readMethodParameters,
  readParameters,
} from '@tenonjs/support'
import {
  entryShape,
  type MiddlewareEntry,
  type MiddlewaresConfig,
  type MiddlewareTarget,
  type MiddlewareUse,
} from './middleware-entry.js'

/** A middleware with its aliases, parameters and priority resolved. */
export interface ResolvedMiddleware {
  readonly target: MiddlewareTarget
  /** As listings show it: `throttle:60,1m`, `AuthMiddleware`. */
  readonly name: string
  /** As written. The same target with the same parameters is a duplicate. */
  readonly parameters: readonly unknown[]
  /** The parsed parameters, which are passed after `next`. */
  readonly args: readonly unknown[]
  readonly priority: number
}

/** What an entry inherits from the aliases, groups and `{ use }` objects around it. */
interface Inherited {
  /** The aliases and groups that were followed to reach the entry. */
  readonly trail: readonly string[]
  readonly priority?: number | undefined
  readonly parameters?: readonly unknown[] | undefined
  readonly name?: string | undefined
}

/** Expands aliases and groups into a sorted list of middleware, and collects the mistakes. */
export class EntryResolver {
  readonly problems: TenonError[] = []
  readonly middleware: readonly ResolvedMiddleware[]
  readonly #unsorted: ResolvedMiddleware[] = []
  readonly #aliases: NonNullable<MiddlewaresConfig['aliases']>
  readonly #groups: NonNullable<MiddlewaresConfig['groups']>
  readonly #usedBy: string

  constructor(config: MiddlewaresConfig, entries: readonly MiddlewareEntry[], usedBy: string) {
    this.#aliases = config.aliases ?? {}
    this.#groups = config.groups ?? {}
    this.#usedBy = usedBy
    for (const entry of entries) this.#add(entry, { trail: [] })
    this.middleware = this.#unsorted
      .toSorted((a, b) => b.priority - a.priority)
      .filter((one, index, all) => all.findIndex((other) => isDuplicate(one, other)) === index)
  }

  #add(entry: MiddlewareEntry, outer: Inherited): void {
    const issues = entryShape.issues(entry, [])
    if (issues.length > 0) {
      const details = issues.map(({ path, message }) => `${path.join('.') || 'It'} ${message}.`)
      this.#report('TENON_INVALID_MIDDLEWARE', 'an entry is no middleware', {
        details: [...this.#where(outer), ...details],
        hint: 'If it is imported, check the import, and look for a circular one.',
      })
    } else if (typeof entry === 'string') this.#addNamed(entry, outer)
    else if (isUse(entry)) this.#addUse(entry, outer)
    else this.#addTarget(entry, outer)
  }

  #addUse({ use, priority, parameters }: MiddlewareUse, outer: Inherited): void {
    // The priority given to an alias overrides its own. A group member's overrides the group's.
    const chosen = outer.name ? (outer.priority ?? priority) : (priority ?? outer.priority)
    this.#add(use, { ...outer, priority: chosen, parameters: outer.parameters ?? parameters })
  }

  #addNamed(text: string, outer: Inherited): void {
    const colon = text.indexOf(':')
    const name = colon === -1 ? text : text.slice(0, colon)
    const written = colon === -1 ? undefined : text.slice(colon + 1).split(',')
    const parameters = outer.parameters ?? written?.map((parameter) => parameter.trim())
    const trail = [...outer.trail, name]
    const alias = own(this.#aliases, name)
    const group = own(this.#groups, name)

    if (outer.trail.includes(name)) {
      this.#report('TENON_MIDDLEWARE_CYCLE', `the middleware "${name}" holds itself`, {
        details: [trail.join(' → ')],
        hint: 'Remove one of these links in config/autoload/middlewares.ts.',
      })
    } else if (alias && group) {
      this.#report('TENON_INVALID_MIDDLEWARE', `"${name}" is both an alias and a group`, {
        hint: 'Rename one of them in config/autoload/middlewares.ts.',
      })
    } else if (alias) this.#add(alias, { ...outer, trail, parameters, name: outer.name ?? text })
    else if (!group) this.#reportUnknown(name, outer)
    else if (parameters) this.#reportParameters(text, 'A group takes none.', outer)
    else for (const member of group) this.#add(member, { trail, priority: outer.priority })
  }

  #addTarget(target: MiddlewareTarget, outer: Inherited): void {
    const { name = targetName(target), parameters = [], priority = 0 } = outer
    try {
      const args = argumentsFor(target, parameters)
      this.#unsorted.push({ target, name, parameters, args, priority })
    } catch (error) {
      this.#reportParameters(name, error, outer)
    }
  }

  #reportUnknown(name: string, outer: Inherited): void {
    const known = Object.keys({ ...this.#aliases, ...this.#groups })
    const nearest = nearestName(name, known)
    this.#report('TENON_UNKNOWN_MIDDLEWARE', `no middleware is named "${name}"`, {
      details: this.#where(outer),
      hint: nearest
        ? `Did you mean "${nearest}"?`
        : 'Add it to "aliases" or "groups" in config/autoload/middlewares.ts.',
    })
  }

  #reportParameters(name: string, cause: unknown, outer: Inherited): void {
    const summary = `the middleware ${name} has wrong parameters`
    this.#report('TENON_INVALID_MIDDLEWARE_PARAMETERS', summary, {
      details: this.#where(outer),
      hint: messageOf(cause),
      cause,
    })
  }

  #report(code: ErrorCode, summary: string, options: TenonErrorOptions): void {
    this.problems.push(new TenonError(code, summary, options))
  }

  #where({ trail }: Inherited): string[] {
    return [`Used by ${[this.#usedBy, ...trail].join(' → ')}`]
  }
}

/** Tells `{ use }` from an object that is a middleware itself. */
function isUse(entry: MiddlewareTarget | MiddlewareUse): entry is MiddlewareUse {
  return isPlainObject(entry) && !('process' in entry)
}

function own<T>(record: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined
}

function isDuplicate(a: ResolvedMiddleware, b: ResolvedMiddleware): boolean {
  return (
    a.target === b.target &&
    a.parameters.length === b.parameters.length &&
    a.parameters.every((parameter, index) => parameter === b.parameters[index])
  )
}

function targetName(target: object): string {
  if (typeof target === 'function') return target.name || '(closure)'
  return isClass(target.constructor) && target.constructor !== Object
    ? target.constructor.name
    : '(object)'
}

/** The arguments for a use of `target`. Throws if it does not take these parameters. */
function argumentsFor(
  target: MiddlewareTarget,
  parameters: readonly unknown[],
): readonly unknown[] {
  const owner = typeof target === 'function' ? target : (target.constructor as MiddlewareTarget)
  const parser = target.parseParameters ? target : owner
  if (parser?.parseParameters) return parser.parseParameters(parameters)
  const max = parameters.length > 0 ? maxParameters(target) : 0
  if (parameters.length <= max) return parameters
  throw new RangeError(`It takes ${max === 0 ? 'no parameters' : `at most ${max}`} after "next".`)
}

function maxParameters(target: object): number {
  const owner = (isClass(target) ? target.prototype : target) as object
  const declared =
    typeof owner === 'function' ? readParameters(owner) : readMethodParameters(owner, 'process')
  if (!declared || declared.some(({ rest }) => rest)) return Infinity
  return Math.max(0, declared.length - 2)
}
