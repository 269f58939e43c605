import type { CookieOptions, HttpRequest, HttpResponse } from '@tenonjs/http-message'
import type { Duration } from '@tenonjs/support'
import { toAppKeys, type AppKeys } from './app-keys.js'
import { Encrypter } from './encrypter.js'
import type { TokenOptions } from './payload.js'
import { Signer } from './signer.js'

/** Reads and writes cookies of one kind. */
export interface CookieJar {
  /** `undefined` if the cookie is missing, changed, expired, or was set under another name. */
  get<T = unknown>(request: HttpRequest, name: string): T | undefined
  /** @returns a copy of the response, with the cookie. */
  set(response: HttpResponse, name: string, value: unknown, options?: CookieOptions): HttpResponse
}

/** Cookies that hold any JSON value, and that a client cannot change or keep past their expiry. */
export class SecureCookies {
  /** The client cannot read these. */
  readonly encrypted: CookieJar
  /** The client can read these. */
  readonly signed: CookieJar

  constructor(keys: AppKeys | string) {
    const appKeys = toAppKeys(keys)
    const [encrypter, signer] = [new Encrypter(appKeys), new Signer(appKeys)]
    this.encrypted = jar(encrypter.encrypt.bind(encrypter), encrypter.tryDecrypt.bind(encrypter))
    this.signed = jar(signer.sign.bind(signer), signer.unsign.bind(signer))
  }
}

function jar(
  write: (value: unknown, options: TokenOptions) => string,
  read: <T>(text: unknown, options: TokenOptions) => T | undefined,
): CookieJar {
  return {
    get: (request, name) => read(request.cookie(name), { purpose: `cookie:${name}` }),
    set(response, name, value, options = {}) {
      const text = write(value, { purpose: `cookie:${name}`, expiresIn: lifetime(options) })
      return response.withCookie(name, text, options)
    },
  }
}

/** As in a browser, `maxAge` wins over `expires`. */
function lifetime({ maxAge, expires }: CookieOptions): Duration | undefined {
  if (maxAge !== undefined || !(expires instanceof Date)) return maxAge
  return `${Math.max(0, expires.getTime() - Date.now()) || 0}ms`
}
