import { inAllowOrder } from '../http-methods.js'
import { decodePath, trimTrailingSlash } from '../patterns/decoded-path.js'
import type { PathForm } from '../patterns/path-form.js'
import type { Found, Lookup } from '../route.js'
import { MethodIndex } from './method-index.js'

const NOT_FOUND = Object.freeze({ status: 'not-found' })
const BAD_URL = Object.freeze({ status: 'bad-url' })
const ORIGIN = /^https?:\/\/[^/?#]*\/?/i
const NEEDS_WORK = /[%?#]/

/** Leads a method and a request target to a route. */
export class Matcher<R> {
  readonly #indexes = new Map<string, MethodIndex<R>>()
  readonly #ignoreTrailingSlash: boolean

  constructor(ignoreTrailingSlash: boolean) {
    this.#ignoreTrailingSlash = ignoreTrailingSlash
  }

  add(method: string, form: PathForm, route: R): void {
    const index = this.#indexes.get(method) ?? new MethodIndex(this.#ignoreTrailingSlash)
    this.#indexes.set(method, index)
    index.add(form, route)
  }

  find(method: string, target: string): Lookup<R> {
    let path: string | undefined = target.charCodeAt(0) === 47 ? target : toOriginForm(target)
    if (path === undefined) return target === '*' ? NOT_FOUND : BAD_URL
    let decoded = false
    if (NEEDS_WORK.test(path)) {
      const end = path.search(/[?#]/)
      if (end !== -1) path = path.slice(0, end)
      decoded = path.includes('%')
      if (decoded) path = decodePath(path)
      if (path === undefined) return BAD_URL
    }
    if (this.#ignoreTrailingSlash) path = trimTrailingSlash(path)
    return this.#under(method, path, decoded) ?? this.#fallBack(method, path, decoded)
  }

  #under(method: string, path: string, decoded: boolean): Found<R> | undefined {
    return this.#indexes.get(method)?.find(path, decoded)
  }

  #fallBack(given: string, path: string, decoded: boolean): Lookup<R> {
    const under = (method: string): Found<R> | undefined => this.#under(method, path, decoded)
    const method = given.toUpperCase()
    const found =
      (method === given ? undefined : under(method)) ??
      (method === 'HEAD' ? under('GET') : undefined)
    if (found) return found
    const allowed = [...this.#indexes.keys()].filter((other) => other !== method && under(other))
    if (allowed.length === 0) return NOT_FOUND
    return { status: 'method-not-allowed', allowed: inAllowOrder(allowed) }
  }
}

/** A proxy sends the whole URL in place of the path. */
function toOriginForm(target: string): string | undefined {
  return ORIGIN.test(target) ? target.replace(ORIGIN, '/') : undefined
}
