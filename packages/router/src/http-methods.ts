import { describeValue } from '@tenonjs/support'
import { invalidRoute } from './invalid-route.js'

const COMMON = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']

/** What `any()` answers. HEAD follows from GET. */
export const ANY_METHODS: readonly string[] = COMMON.filter((method) => method !== 'HEAD')

export function normalizeMethods(methods: string | readonly string[], path: string): string[] {
  const list: readonly unknown[] = Array.isArray(methods) ? methods : [methods]
  const isMethod = (method: unknown): method is string =>
    typeof method === 'string' && /^[a-z][a-z-]*$/i.test(method)
  if (list.length > 0 && list.every(isMethod)) {
    return [...new Set(list.map((method) => method.toUpperCase()))]
  }
  const wrong = list.filter((method) => !isMethod(method)).map(describeValue)
  const reason = wrong.length > 0 ? `${wrong[0]} is no HTTP method` : 'it has no HTTP method'
  throw invalidRoute(
    `cannot add the route ${path}: ${reason}`,
    "Give one method or a list of them: ['GET', 'POST'].",
  )
}

/** The methods for an `Allow` header, in one order whatever the order of the routes. */
export function inAllowOrder(methods: readonly string[]): string[] {
  const all = methods.includes('GET') ? [...methods, 'HEAD'] : methods
  return [
    ...COMMON.filter((method) => all.includes(method)),
    ...all.filter((method) => !COMMON.includes(method)).toSorted(),
  ]
}
