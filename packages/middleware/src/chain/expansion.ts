import { TenonError } from '@tenonjs/contracts'
import { nearestName } from '@tenonjs/support'
import type { MiddlewareEntry, MiddlewareTarget, MiddlewareUse } from './middleware-entry.js'
import { entryShape, isUse, type MiddlewaresConfig } from './middlewares-config.js'
import { argumentsFor, badParameters, isSameStep, targetName, type Step } from './step.js'

/** What an entry takes over from the aliases, groups and `{ use }` objects that lead to it. */
interface Lead {
  readonly trail: readonly string[]
  readonly priority?: number | undefined
  readonly parameters?: readonly unknown[] | undefined
  readonly name?: string | undefined
}

/** Turns entries into steps in running order, and collects what is wrong with them. */
export class Expansion {
  readonly problems: TenonError[] = []
  readonly steps: readonly Step[]
  readonly #found: Step[] = []
  readonly #aliases: NonNullable<MiddlewaresConfig['aliases']>
  readonly #groups: NonNullable<MiddlewaresConfig['groups']>
  readonly #usedBy: string

  constructor(config: MiddlewaresConfig, entries: readonly MiddlewareEntry[], usedBy: string) {
    this.#aliases = config.aliases ?? {}
    this.#groups = config.groups ?? {}
    this.#usedBy = usedBy
    for (const entry of entries) this.#add(entry, { trail: [] })
    this.steps = this.#found
      .toSorted((a, b) => b.priority - a.priority)
      .filter((step, index, all) => all.findIndex((other) => isSameStep(step, other)) === index)
  }

  #add(entry: MiddlewareEntry, lead: Lead): void {
    const issues = entryShape.issues(entry, [])
    if (issues.length > 0) {
      const details = issues.map(({ path, message }) => `${path.join('.') || 'It'} ${message}.`)
      this.problems.push(
        new TenonError('TENON_INVALID_MIDDLEWARE', 'an entry is no middleware', {
          details: [...this.#where(lead), ...details],
          hint: 'If it is imported, check the import, and look for a circular one.',
        }),
      )
    } else if (typeof entry === 'string') this.#addNamed(entry, lead)
    else if (isUse(entry)) this.#addUse(entry as MiddlewareUse, lead)
    else this.#addTarget(entry as MiddlewareTarget, lead)
  }

  #addUse({ use, priority, parameters }: MiddlewareUse, lead: Lead): void {
    // An alias states defaults, which its user overrides. A group's members have the last word.
    const chosen = lead.name ? (lead.priority ?? priority) : (priority ?? lead.priority)
    this.#add(use, { ...lead, priority: chosen, parameters: lead.parameters ?? parameters })
  }

  #addNamed(text: string, outer: Lead): void {
    const colon = text.indexOf(':')
    const name = colon === -1 ? text : text.slice(0, colon)
    const written = colon === -1 ? undefined : text.slice(colon + 1).split(',')
    const parameters = outer.parameters ?? written?.map((parameter) => parameter.trim())
    const trail = [...outer.trail, name]
    const alias = own(this.#aliases, name)
    const group = own(this.#groups, name)

    if (outer.trail.includes(name)) this.#reportCycle(trail)
    else if (alias && group) this.#reportAmbiguous(name)
    else if (alias) this.#add(alias, { ...outer, trail, parameters, name: outer.name ?? text })
    else if (!group) this.#reportUnknown(name, outer)
    else if (parameters) {
      this.problems.push(badParameters(text, 'A group takes none.', this.#where(outer)))
    } else for (const member of group) this.#add(member, { trail, priority: outer.priority })
  }

  #addTarget(target: MiddlewareTarget, lead: Lead): void {
    const { name = targetName(target), parameters = [], priority = 0 } = lead
    try {
      const args = argumentsFor(target, parameters)
      this.#found.push({ target, name, parameters, args, priority })
    } catch (error) {
      this.problems.push(badParameters(name, error, this.#where(lead)))
    }
  }

  #reportUnknown(name: string, lead: Lead): void {
    const known = Object.keys({ ...this.#aliases, ...this.#groups })
    const nearest = nearestName(name, known)
    this.problems.push(
      new TenonError('TENON_UNKNOWN_MIDDLEWARE', `no middleware is named "${name}"`, {
        details: this.#where(lead),
        hint: nearest
          ? `Did you mean "${nearest}"?`
          : 'Add it to "aliases" or "groups" in config/autoload/middlewares.ts.',
      }),
    )
  }

  #reportCycle(trail: readonly string[]): void {
    this.problems.push(
      new TenonError('TENON_MIDDLEWARE_CYCLE', `the middleware "${trail.at(-1)}" holds itself`, {
        details: [trail.join(' → ')],
        hint: 'Remove one of these links in config/autoload/middlewares.ts.',
      }),
    )
  }

  #reportAmbiguous(name: string): void {
    this.problems.push(
      new TenonError('TENON_INVALID_MIDDLEWARE', `"${name}" is both an alias and a group`, {
        hint: 'Rename one of them in config/autoload/middlewares.ts.',
      }),
    )
  }

  #where({ trail }: Lead): string[] {
    return [`Used by ${[this.#usedBy, ...trail].join(' → ')}`]
  }
}

function own<T>(record: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined
}
