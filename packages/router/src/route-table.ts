import { TenonError } from '@tenonjs/contracts'
import { nearestName } from '@tenonjs/support'
import { buildUrl, type UrlParams } from './build-url.js'
import { Matcher } from './matcher.js'
import { parseHost } from './patterns/host-pattern.js'
import { parsePattern, type Part } from './patterns/parse-pattern.js'
import { trimTrailingSlash } from './patterns/path-encoding.js'
import { PathForm } from './patterns/path-form.js'
import type { Route } from './route.js'

type AnyRoute = Route<unknown>

/** Thrown for a route that answers the same requests as another, or has its name. */
export class DuplicateRouteError extends TenonError {
  /** The route that was there first. */
  declare readonly existing: AnyRoute

  constructor(existing: AnyRoute, ...args: ConstructorParameters<typeof TenonError>) {
    super(...args)
    Object.defineProperty(this, 'existing', { value: existing })
  }
}

/** The routes that a router and all of its groups share. */
export class RouteTable<Handler, Middleware> {
  readonly matcher: Matcher<Route<Handler, Middleware>>
  readonly routes: Route<Handler, Middleware>[] = []
  readonly #ignoreTrailingSlash: boolean
  readonly #named = new Map<
    string,
    { route: AnyRoute; forms: PathForm[]; host: PathForm | undefined }
  >()
  /** The route for each method, host and form, to find duplicates. */
  readonly #taken = new Map<string, AnyRoute>()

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
    const host = draft.host === undefined ? undefined : parseHost(draft.host, forms.at(-1)!)
    const matched = this.#ignoreTrailingSlash ? forms.map(withoutTrailingSlash) : forms
    const keyOf = (method: string, form: PathForm): string =>
      `${method} ${host?.source ?? ''} ${form.source}`
    const takenBy = (method: string): AnyRoute | undefined =>
      matched.map((form) => this.#taken.get(keyOf(method, form))).find(Boolean)

    const methods = draft.methods.filter((method) => !takenBy(method))
    if (methods.length < (onlyFree ? 1 : draft.methods.length)) {
      const method = draft.methods.find(takenBy)!
      throw duplicateRoute(method, patternOf(draft), takenBy(method)!)
    }
    const namesake = name === undefined ? undefined : this.#named.get(name)
    if (namesake) throw duplicateName(patternOf(draft), namesake.route)

    const required = [...(host?.placeholders ?? []), ...forms[0]!.placeholders]
    const parameters = [...(host?.placeholders ?? []), ...forms.at(-1)!.placeholders].map(
      (placeholder, index) => ({ name: placeholder.name, optional: index >= required.length }),
    )
    const route = Object.freeze({ ...draft, methods, parameters })
    for (const method of methods) {
      for (const form of matched) {
        this.#taken.set(keyOf(method, form), route)
        this.matcher.add(method, form, host, route)
      }
    }
    if (name !== undefined) this.#named.set(name, { route, forms, host })
    this.routes.push(route)
    return route
  }

  has(name: string): boolean {
    return this.#named.has(name)
  }

  url(name: string, params: UrlParams): string {
    const named = this.#named.get(name)
    if (named)
      return buildUrl(`${name} (${patternOf(named.route)})`, named.forms, named.host, params)
    const nearest = nearestName(String(name), this.#named.keys())
    throw new TenonError('TENON_UNKNOWN_ROUTE', `no route is named "${name}"`, {
      hint: nearest ? `Did you mean "${nearest}"?` : 'Name a route with its "name" option.',
    })
  }
}

const patternOf = ({ host = '', path }: Pick<AnyRoute, 'host' | 'path'>): string => host + path

function duplicateRoute(method: string, pattern: string, existing: AnyRoute): DuplicateRouteError {
  const summary = `cannot add the route ${method} ${pattern}`
  return new DuplicateRouteError(existing, 'TENON_DUPLICATE_ROUTE', summary, {
    details: [`${method} ${patternOf(existing)} already answers the same requests.`],
    hint: 'Remove one of the two, or give it another path or method.',
  })
}

function duplicateName(pattern: string, existing: AnyRoute): DuplicateRouteError {
  const summary = `cannot name the route ${pattern} "${existing.name}"`
  return new DuplicateRouteError(existing, 'TENON_DUPLICATE_ROUTE_NAME', summary, {
    details: [`${patternOf(existing)} already has that name.`],
    hint: 'Give one of them, or its group or resource, another "name".',
  })
}

function withoutTrailingSlash(form: PathForm): PathForm {
  const last = form.parts.at(-1)!
  if (typeof last !== 'string' || !last.endsWith('/')) return form
  const head = form.parts.slice(0, -1)
  const tail: Part = head.length === 0 ? trimTrailingSlash(last) : last.slice(0, -1)
  return new PathForm(tail === '' ? head : [...head, tail])
}
