import { TenonError } from '@tenonjs/contracts'
import type { HttpRequest } from '@tenonjs/http-message'
import { isSignedByAny, signature, toAppKeys, type AppKeys } from './app-keys.js'
import { purposeOf, writeOptions, type TokenOptions } from './payload.js'

const VERSION = 'u1.'
/** Node's server takes no longer request head. */
const MAX_URL_LENGTH = 16 * 1024
const PLACEHOLDER_ORIGIN = 'http://relative.invalid'

type Pair = readonly [name: string, value: string]

/**
 * Signs the path and query of a URL. The scheme and host are left out, so that a URL stays valid
 * behind a proxy that changes them.
 */
export class UrlSigner {
  readonly #keys: readonly [Buffer, ...Buffer[]]

  constructor(keys: AppKeys | string) {
    this.#keys = toAppKeys(keys).derive('url signer v1')
  }

  /** Adds `signature`, and `expires` if it has an expiry, to an absolute URL or a path. */
  sign(url: string | URL, options: TokenOptions = {}): string {
    const { purpose, expiresAt } = writeOptions(options)
    const parsed = parse(String(url))
    const append = (parameter: string): void => {
      parsed.search += (parsed.search ? '&' : '') + parameter
    }
    if (expiresAt !== null) append(`expires=${Math.ceil(expiresAt / 1000)}`)
    const signed = message(purpose, parsed.pathname, pairsOf(parsed.search.slice(1)))
    append(`signature=${VERSION}${signature(this.#keys[0], signed)}`)
    if (parsed.href.length > MAX_URL_LENGTH) throw invalidUrl('it is longer than 16 KB')
    return parsed.origin === PLACEHOLDER_ORIGIN
      ? parsed.href.slice(PLACEHOLDER_ORIGIN.length)
      : parsed.href
  }

  verify(url: string | URL | HttpRequest, options: Pick<TokenOptions, 'purpose'> = {}): boolean {
    return this.check(url, options) === 'valid'
  }

  /** Like `verify`, but tells a URL that has only expired from one that was changed. */
  check(
    url: string | URL | HttpRequest,
    options: Pick<TokenOptions, 'purpose'> = {},
  ): 'valid' | 'expired' | 'invalid' {
    const purpose = purposeOf(options)
    const [path, query] = split(url)
    if (path.length + query.length > MAX_URL_LENGTH) return 'invalid'
    const pairs = pairsOf(query)
    const rest = pairs.filter(([name]) => name !== 'signature')
    const given = pairs.find(([name]) => name === 'signature')?.[1]
    if (rest.length !== pairs.length - 1 || !given?.startsWith(VERSION)) return 'invalid'
    const signed = message(purpose, path, rest)
    if (!isSignedByAny(this.#keys, signed, given.slice(VERSION.length))) return 'invalid'
    const expires = rest.find(([name]) => name === 'expires')?.[1]
    return expires !== undefined && Date.now() >= Number(expires) * 1000 ? 'expired' : 'valid'
  }
}

/** Normalises the URL as a browser will before it asks for it. */
function parse(url: string): URL {
  if (!/^(https?:\/\/|\/(?![/\\]))/i.test(url) || !URL.canParse(url, PLACEHOLDER_ORIGIN)) {
    throw invalidUrl('it is neither an http(s) URL nor a path that starts with one /')
  }
  const parsed = new URL(url, PLACEHOLDER_ORIGIN)
  if (url.startsWith('/') && (parsed.origin !== PLACEHOLDER_ORIGIN || parsed.pathname[1] === '/')) {
    throw invalidUrl('a browser would read the start of its path as a host')
  }
  const taken = ['signature', 'expires'].find((name) => parsed.searchParams.has(name))
  if (taken) throw invalidUrl(`it already has a parameter named "${taken}"`)
  return parsed
}

/** The path and query as they were sent. The router does not resolve `..`, so neither does this. */
function split(url: string | URL | HttpRequest): [path: string, query: string] {
  if (typeof url === 'object' && url !== null && 'queryString' in url) {
    return [url.basePath + url.pathname, url.queryString]
  }
  const [, path, query] = /^(?:https?:\/\/[^/?#]*)?([^?#]*)\??([^#]*)/i.exec(String(url))!
  return [path!, query!]
}

function message(purpose: string, path: string, query: readonly Pair[]): unknown[] {
  return [purpose, path.split('/').map(decode), query]
}

/** Keeps the order, which gives meaning to repeated names. `?a` and `?a=` are the same. */
function pairsOf(query: string): Pair[] {
  const parts = query.replaceAll('+', ' ').split('&').filter(Boolean)
  return parts.map((part) => {
    const at = part.includes('=') ? part.indexOf('=') : part.length
    return [decode(part.slice(0, at)), decode(part.slice(at + 1))]
  })
}

/** One character for each byte, so that proxies may re-encode and malformed UTF-8 stays distinct. */
function decode(text: string): string {
  return Buffer.from(text)
    .toString('latin1')
    .replaceAll(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
}

const invalidUrl = (reason: string): TenonError =>
  new TenonError('TENON_CRYPTO_INVALID_VALUE', `cannot sign the URL: ${reason}`, {
    hint: 'Give a URL such as /invoices/7?format=pdf.',
  })
