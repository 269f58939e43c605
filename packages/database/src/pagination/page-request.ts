import { TenonError } from '@tenonjs/contracts'
import { shape, type Shape } from '@tenonjs/support'

/** What both kinds of page take. Numbers may be given as text, straight from a query string. */
export interface PageSizeOptions {
  /** Default 20. */
  readonly perPage?: number | string | undefined
  /** A larger `perPage` is lowered to this. Default 100. */
  readonly maxPerPage?: number | undefined
  /** The current URL or path. With it, the page has `links`. */
  readonly url?: string | URL | undefined
}

export const PAGE_SIZE_KEYS: Readonly<Record<keyof PageSizeOptions, Shape>> = {
  perPage: shape.anything(),
  maxPerPage: shape.integer({ min: 1 }),
  url: shape.custom('text or a URL', (url) => typeof url === 'string' || url instanceof URL),
}

/** Answers 400, since the values usually come from a request. */
export function invalidPage(summary: string, cause?: unknown): TenonError {
  const error = new TenonError('TENON_INVALID_PAGE', summary, { cause })
  return Object.assign(error, { status: 400, expose: true })
}

export function wholeNumber(name: string, value: unknown, fallback: number): number {
  if (value === undefined || value === '') return fallback
  if (typeof value !== 'object' && /^[1-9]\d{0,8}$/.test(String(value as number)))
    return Number(value)
  throw invalidPage(`${name} must be a whole number from 1 to 999999999`)
}

export function pageSize({ perPage, maxPerPage = 100 }: PageSizeOptions): number {
  return Math.min(wholeNumber('perPage', perPage, 20), maxPerPage)
}

/** The same URL with one query parameter replaced. */
export function linkTo(url: string | URL, name: string, value: string | number): string {
  const [, path = '', query] = /^([^?#]*)\??([^#]*)/.exec(String(url))!
  const parameters = new URLSearchParams(query)
  parameters.set(name, String(value))
  // A browser would read a path that starts with two slashes as another host.
  return `${path.replace(/^[/\\]+/, '/')}?${parameters.toString()}`
}
