import { decodePath, trimTrailingSlash } from './patterns/path-encoding.js'
import type { PathForm } from './patterns/path-form.js'
import type { Found, Lookup } from './route.js'
import { RouteIndex } from './route-index.js'

const NOT_FOUND = Object.freeze({ status: 'not-found' })
const BAD_URL = Object.freeze({ status: 'bad-url' })
const COMMON_METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']
const ORIGIN = /^https?:\/\/[^/?#]*\/?/i

/** Finds the route for a method and a request target. */
export class Matcher<R> {
  readonly #indexes = new Map<string, RouteIndex<R>>()
  readonly #ignoreTrailingSlash: boolean

  constructor(ignoreTrailingSlash: boolean) {
    this.#ignoreTrailingSlash = ignoreTrailingSlash
  }

  add(method: string, form: PathForm, route: R): void {
    const index = this.#indexes.get(method) ?? new RouteIndex(this.#ignoreTrailingSlash)
    this.#indexes.set(method, index)
    index.add(form, route)
  }

  find(method: string, target: string): Lookup<R> {
    let path: string | undefined = target[0] === '/' ? target : toOriginForm(target)
    if (path === undefined) return target === '*' ? NOT_FOUND : BAD_URL
    let decoded = false
    if (path.includes('?') || path.includes('%') || path.includes('#')) {
      const end = path.search(/[?#]/)
      if (end !== -1) path = path.slice(0, end)
      decoded = path.includes('%')
      if (decoded) path = decodePath(path)
      if (path === undefined) return BAD_URL
    }
    if (this.#ignoreTrailingSlash) path = trimTrailingSlash(path)
    return this.#findFor(method, path, decoded) ?? this.#findOther(method, path, decoded)
  }

  #findFor(method: string, path: string, decoded: boolean): Found<R> | undefined {
    return this.#indexes.get(method)?.find(path, decoded)
  }

  /** Tries the method in upper case, then GET for HEAD, and else lists the allowed methods. */
  #findOther(given: string, path: string, decoded: boolean): Lookup<R> {
    const findFor = (method: string): Found<R> | undefined => this.#findFor(method, path, decoded)
    const method = given.toUpperCase()
    const found =
      (method === given ? undefined : findFor(method)) ??
      (method === 'HEAD' ? findFor('GET') : undefined)
    if (found) return found
    const allowed = [...this.#indexes.keys()].filter((other) => other !== method && findFor(other))
    if (allowed.length === 0) return NOT_FOUND
    return { status: 'method-not-allowed', allowed: inAllowOrder(allowed) }
  }
}

/** A proxy sends the whole URL in place of the path. */
function toOriginForm(target: string): string | undefined {
  return ORIGIN.test(target) ? target.replace(ORIGIN, '/') : undefined
}

/** The methods for an `Allow` header, in one order whatever the order of the routes. */
function inAllowOrder(methods: readonly string[]): string[] {
  const all = methods.includes('GET') ? [...methods, 'HEAD'] : methods
  return [
    ...COMMON_METHODS.filter((method) => all.includes(method)),
    ...all.filter((method) => !COMMON_METHODS.includes(method)).toSorted(),
  ]
}
