import { hostName, isHostName } from './patterns/host-pattern.js'
import { decodePath, trimTrailingSlash } from './patterns/path-encoding.js'
import type { PathForm } from './patterns/path-form.js'
import type { Found, Lookup } from './route.js'
import { RouteIndex } from './route-index.js'

const NOT_FOUND = Object.freeze({ status: 'not-found' })
const BAD_URL = Object.freeze({ status: 'bad-url' })
const COMMON_METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']
const ORIGIN = /^https?:\/\/[^/?#]*\/?/i

/** The routes of one host pattern, or those with none, by method. */
type Indexes<R> = Map<string, RouteIndex<R>>

interface HostRoutes<R> {
  readonly form: PathForm
  readonly indexes: Indexes<R>
}

interface HostMatch<R> {
  readonly indexes: Indexes<R>
  readonly params: Readonly<Record<string, string>>
}

/** Finds the route for a method, a request target and a host. */
export class Matcher<R> {
  readonly #anyHost: Indexes<R> = new Map()
  /** By name. */
  readonly #fixedHosts = new Map<string, HostRoutes<R>>()
  /** By pattern, in the order of registration. */
  readonly #variableHosts = new Map<string, HostRoutes<R>>()
  readonly #methods = new Set<string>()
  readonly #ignoreTrailingSlash: boolean
  #hasHosts = false

  constructor(ignoreTrailingSlash: boolean) {
    this.#ignoreTrailingSlash = ignoreTrailingSlash
  }

  add(method: string, form: PathForm, host: PathForm | undefined, route: R): void {
    const indexes = host ? this.#indexesOf(host) : this.#anyHost
    if (!indexes.has(method)) indexes.set(method, new RouteIndex(this.#ignoreTrailingSlash))
    indexes.get(method)!.add(form, route)
    this.#methods.add(method)
  }

  find(method: string, target: string, host: string | undefined): Lookup<R> {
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
    const hosts = this.#hasHosts && host ? this.#matchHost(hostName(host)) : undefined
    return (
      this.#findFor(method, path, decoded, hosts) ?? this.#findOther(method, path, decoded, hosts)
    )
  }

  #indexesOf(form: PathForm): Indexes<R> {
    this.#hasHosts = true
    const names = form.placeholders.map(({ name }) => name).join()
    const [hosts, key] = names
      ? [this.#variableHosts, `${names} ${form.source}`]
      : [this.#fixedHosts, form.parts[0] as string]
    if (!hosts.has(key)) hosts.set(key, { form, indexes: new Map() })
    return hosts.get(key)!.indexes
  }

  /** The host patterns that fit, in their order of precedence. */
  #matchHost(name: string): HostMatch<R>[] {
    const fixed = this.#fixedHosts.get(name)
    const matches: HostMatch<R>[] = fixed ? [{ indexes: fixed.indexes, params: {} }] : []
    if (!isHostName(name)) return matches
    for (const { form, indexes } of this.#variableHosts.values()) {
      const params = form.match(name)
      if (params) matches.push({ indexes, params })
    }
    return matches
  }

  #findFor(
    method: string,
    path: string,
    decoded: boolean,
    hosts?: HostMatch<R>[],
  ): Found<R> | undefined {
    if (hosts) {
      for (const { indexes, params } of hosts) {
        const found = indexes.get(method)?.find(path, decoded)
        if (found) return { ...found, params: { ...params, ...found.params } }
      }
    }
    return this.#anyHost.get(method)?.find(path, decoded)
  }

  /** Tries the method in upper case, then GET for HEAD, and else lists the allowed methods. */
  #findOther(given: string, path: string, decoded: boolean, hosts?: HostMatch<R>[]): Lookup<R> {
    const findFor = (method: string): Found<R> | undefined =>
      this.#findFor(method, path, decoded, hosts)
    const method = given.toUpperCase()
    const found =
      (method === given ? undefined : findFor(method)) ??
      (method === 'HEAD' ? findFor('GET') : undefined)
    if (found) return found
    const allowed = [...this.#methods].filter((other) => other !== method && findFor(other))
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
