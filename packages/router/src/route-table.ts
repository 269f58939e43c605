import { TenonError } from '@tenonjs/contracts'
import { nearestName } from '@tenonjs/support'
import { buildUrl, type UrlParams } from './build-url.js'
import { Matcher } from './matcher.js'
import { trimTrailingSlash } from './patterns/path-encoding.js'
import { parsePattern, type Part } from './patterns/parse-pattern.js'
import { PathForm } from './patterns/path-form.js'
import type { Route } from './route.js'

/** The routes that a router and all of its groups share. */
export class RouteTable<Handler, Middleware> {
  readonly matcher: Matcher<Route<Handler, Middleware>>
  readonly routes: Route<Handler, Middleware>[] = []
  readonly #ignoreTrailingSlash: boolean
  readonly #named = new Map<string, { path: string; forms: readonly PathForm[] }>()
  /** The pattern that is registered for each method and form, to find duplicates. */
  readonly #taken = new Map<string, string>()

  constructor(ignoreTrailingSlash: boolean) {
    this.#ignoreTrailingSlash = ignoreTrailingSlash
    this.matcher = new Matcher(ignoreTrailingSlash)
  }

  /** Adds nothing if it throws. With `onlyFree`, methods that have a route already are skipped. */
  add(
    draft: Omit<Route<Handler, Middleware>, 'parameters'>,
    onlyFree: boolean,
  ): Route<Handler, Middleware> {
    const { path, name } = draft
    const forms = parsePattern(path).map((parts) => new PathForm(parts))
    const matched = this.#ignoreTrailingSlash ? forms.map(withoutTrailingSlash) : forms
    const methods = this.#availableMethods(draft.methods, matched, path, onlyFree)
    if (name !== undefined) this.#assertFreeName(name, path)

    const parameters = forms.at(-1)!.placeholders.map((placeholder, index) => ({
      name: placeholder.name,
      optional: index >= forms[0]!.placeholders.length,
    }))
    const route = Object.freeze({ ...draft, methods, parameters })
    for (const method of methods) {
      for (const form of matched) {
        this.#taken.set(keyOf(method, form), path)
        this.matcher.add(method, form, route)
      }
    }
    if (name !== undefined) this.#named.set(name, { path, forms })
    this.routes.push(route)
    return route
  }

  has(name: string): boolean {
    return this.#named.has(name)
  }

  url(name: string, params: UrlParams): string {
    const named = this.#named.get(name)
    if (named) return buildUrl(`${name} (${named.path})`, named.forms, params)
    const nearest = nearestName(String(name), this.#named.keys())
    throw new TenonError('TENON_UNKNOWN_ROUTE', `no route is named "${name}"`, {
      hint: nearest ? `Did you mean "${nearest}"?` : 'Name a route with its "name" option.',
    })
  }

  #availableMethods(
    methods: readonly string[],
    forms: readonly PathForm[],
    path: string,
    onlyFree: boolean,
  ): readonly string[] {
    const takenBy = (method: string): string | undefined =>
      forms.map((form) => this.#taken.get(keyOf(method, form))).find(Boolean)
    const free = methods.filter((method) => !takenBy(method))
    if (onlyFree ? free.length > 0 : free.length === methods.length) return free
    const method = methods.find(takenBy)!
    throw new TenonError('TENON_DUPLICATE_ROUTE', `cannot add the route ${method} ${path}`, {
      details: [`${method} ${takenBy(method)} already answers the same requests.`],
      hint: 'Remove one of the two, or give it another path or method.',
    })
  }

  #assertFreeName(name: string, path: string): void {
    const other = this.#named.get(name)
    if (!other) return
    throw new TenonError('TENON_DUPLICATE_ROUTE_NAME', `cannot name the route ${path} "${name}"`, {
      details: [`${other.path} already has that name.`],
      hint: 'Give one of them, or its group or resource, another "name".',
    })
  }
}

const keyOf = (method: string, form: PathForm): string => `${method} ${form.source}`

function withoutTrailingSlash(form: PathForm): PathForm {
  const last = form.parts.at(-1)!
  if (typeof last !== 'string' || !last.endsWith('/')) return form
  const head = form.parts.slice(0, -1)
  const tail: Part = head.length === 0 ? trimTrailingSlash(last) : last.slice(0, -1)
  return new PathForm(tail === '' ? head : [...head, tail])
}
