import { TenonError } from '@tenonjs/contracts'
import { HttpResponse, type CookieOptions } from '@tenonjs/http-message'
import type { Duration } from '@tenonjs/support'
import { parseCookie } from 'cookie'
import { isId, newId } from './random.js'
import { DEFAULTS, type SessionCookieOptions } from './session-options.js'
import { renewalInterval } from './stores/session-store.js'

const RAW = { decode: (text: string): string => text }

interface CookieScope {
  readonly secure?: boolean
  readonly basePath?: string
}

/** Reads the id from a `Cookie` header, and writes `Set-Cookie` lines. */
export class SessionCookie {
  /** Whether it has a `Max-Age`, which needs renewing. */
  readonly expires: boolean
  readonly #name: string
  readonly #secure: boolean | 'auto'
  readonly #attributes: CookieOptions

  constructor(lifetime: Duration, options: SessionCookieOptions = {}) {
    const { name, secure, expireOnClose, ...attributes } = options
    this.expires = !expireOnClose
    this.#name = name ?? DEFAULTS.cookie.name
    this.#secure = secure ?? DEFAULTS.cookie.secure
    this.#attributes = { ...attributes, maxAge: expireOnClose ? undefined : lifetime }
    this.#check()
  }

  idIn(header: string | undefined): string | undefined {
    const value = header ? parseCookie(header, RAW)[this.#name] : undefined
    return isId(value) ? value : undefined
  }

  set(id: string, request?: CookieScope): string {
    return lineOf(HttpResponse.empty().withCookie(this.#name, id, this.#options(request)))
  }

  clear(request?: CookieScope): string {
    return lineOf(HttpResponse.empty().withoutCookie(this.#name, this.#options(request)))
  }

  #options(request?: CookieScope): CookieOptions {
    // Left undefined, it is switched on where browsers demand it.
    const secure = this.#secure === 'auto' ? request?.secure || undefined : this.#secure
    const basePath = /^__Host-/i.test(this.#name) ? '' : request?.basePath
    return { ...this.#attributes, secure, path: this.#attributes.path ?? (basePath || '/') }
  }

  /** Rejects settings that make browsers drop the cookie silently. */
  #check(): void {
    this.set(newId())
    const { path = '/', domain, sameSite, partitioned } = this.#attributes
    if (/^__Host-/i.test(this.#name) && (path !== '/' || domain !== undefined)) {
      throw refused(this.#name, "A name that starts with __Host- needs path '/' and no domain.")
    }
    const needsSecure = sameSite === 'none' || partitioned || /^__(Host|Secure)-/i.test(this.#name)
    if (needsSecure && this.#secure === false) {
      throw refused(this.#name, "Its name, sameSite or partitioned needs secure: true or 'auto'.")
    }
  }
}

const lineOf = (response: HttpResponse): string => response.header('set-cookie')!

function refused(name: string, hint: string): TenonError {
  const summary = `browsers would refuse the session cookie "${name}"`
  return new TenonError('TENON_SESSION_INVALID_COOKIE', summary, { hint })
}

const MAX_REMEMBERED = 50_000

/**
 * Rate-limits renewals of the cookie's `Max-Age`. A renewal that races with a login would put the
 * old id back in the browser, so they are kept rare.
 */
export class CookieRenewals {
  readonly #intervalMs: number
  readonly #renewed = new Set<string>()
  #since = 0

  constructor(lifetimeMs: number) {
    this.#intervalMs = renewalInterval(lifetimeMs)
  }

  isDue(id: string, createdAt: number, now: number): boolean {
    if (now - createdAt < this.#intervalMs) return false
    if (now - this.#since >= this.#intervalMs || this.#renewed.size >= MAX_REMEMBERED) {
      this.#renewed.clear()
      this.#since = now
    }
    return !this.#renewed.has(id)
  }

  record(id: string): void {
    // A copy: a slice of the Cookie header would keep the whole header alive.
    this.#renewed.add(Buffer.from(id).toString())
  }
}
