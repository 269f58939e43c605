import { isIPv6 } from 'node:net'
import { token } from '@tenonjs/contracts'
import type { HttpRequest, HttpResponse, MiddlewareOpenApi, Next } from '@tenonjs/http-message'
import { assertShape, isPlainObject, parseDuration, shape } from '@tenonjs/support'
import type { MiddlewareUse } from '../chain/middleware-entry.js'
import { RateLimiter, rateLimitHeaders } from './rate-limiter.js'
import { rateLimitKeys, throttleDefaults, type RateLimit } from './throttle-config.js'

type Key = string | number | null | undefined

export interface ThrottleOptions extends Partial<RateLimit> {
  /** Uses with the same limit and window share their counts, unless their names differ. */
  readonly name?: string
  /** The key to count a request under. If it returns nothing, the client's address is used. */
  readonly key?: (request: HttpRequest) => Key | Promise<Key>
}

const CountedKeys = token<readonly string[]>('CountedKeys')

const optionsShape = shape.object({ ...rateLimitKeys, name: shape.string(), key: shape.function() })

/** Answers 429 to a client that is over a limit. Its alias reads `'throttle:60,1m[,name]'`. */
export class ThrottleMiddleware {
  static readonly inject = [RateLimiter, { config: 'throttle' }]
  static readonly openapi: MiddlewareOpenApi = ({ config }) => ({
    responses: {
      429: { description: 'Too many requests', headers: { 'Retry-After': 'Seconds to wait' } },
      ...(config.get('throttle.onStoreError') === 'refuse' && {
        503: 'Requests cannot be counted',
      }),
    },
  })
  readonly #limiter: RateLimiter
  readonly #defaults: RateLimit

  constructor(limiter: RateLimiter = new RateLimiter(), defaults: Partial<RateLimit> = {}) {
    this.#limiter = limiter
    this.#defaults = {
      limit: defaults.limit ?? throttleDefaults.limit,
      window: defaults.window ?? throttleDefaults.window,
    }
  }

  static parseParameters(parameters: readonly unknown[]): [ThrottleOptions] {
    const [first, window, name] = parameters
    const limit = typeof first === 'string' && /^\d+$/.test(first) ? Number(first) : first
    const options = isPlainObject(first) ? first : { limit, window, name }
    const mistakes = optionsShape
      .issues(options, [])
      .map(({ path, message }) => `Its ${path.join('.')} ${message}.`)
    if (parameters.length > 3) mistakes.push('It takes at most 3.')
    if (mistakes.length === 0) return [options]
    throw new RangeError(`${mistakes.join(' ')} Write 'throttle:60,1m' or 'throttle:5,1h,name'.`)
  }

  async process(
    request: HttpRequest,
    next: Next,
    options: ThrottleOptions = {},
  ): Promise<HttpResponse> {
    const { limit = this.#defaults.limit, window = this.#defaults.window, name = '' } = options
    const custom = await options.key?.(request)
    const who =
      custom == null || custom === '' ? ['ip', clientNetwork(request.ip)] : [keyToString(custom)]
    const key = JSON.stringify(['throttle', name, limit, parseDuration(window), ...who])
    // 'throttle' and 'throttle:60' can give the same key. Count the request only once.
    const counted = request.attribute(CountedKeys, [])
    if (counted.includes(key)) return next(request)
    const status = await this.#limiter.enforce(key, { limit, window })

    const response = await next(request.withAttribute(CountedKeys, [...counted, key]))
    // With nested throttles, the headers describe the one with the fewest requests left.
    const inner = Number(response.header('x-ratelimit-remaining') ?? Infinity)
    return inner <= status.remaining ? response : response.withHeaders(rateLimitHeaders(status))
  }
}

/** A key from request input can have any type: `['a']` must share the count of `'a'`. */
function keyToString(key: unknown): string {
  const value = Array.isArray(key) ? key.flat(Infinity)[0] : key
  return typeof value === 'object' ? '[object]' : String(value)
}

/** A throttle with settings that an alias cannot express, for a middleware list or as an alias. */
export function throttle(options: ThrottleOptions): MiddlewareUse {
  assertShape(optionsShape, options, 'throttle options')
  return { use: ThrottleMiddleware, parameters: [options] }
}

/** An IPv4 address, or the /64 network of an IPv6 one, since a client can use any address in it. */
export function clientNetwork(ip: string): string {
  if (!ip.includes(':') || !isIPv6(ip)) return ip
  const canonical = new URL(`http://[${ip.split('%')[0]}]`).hostname.slice(1, -1)
  const [head = [], tail = []] = canonical.split('::').map((half) => (half ? half.split(':') : []))
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail]
  if (groups.slice(0, 6).join(':') !== '0:0:0:0:0:ffff') return groups.slice(0, 4).join(':')
  const halves = groups.slice(6).map((group) => Number.parseInt(group, 16))
  return halves.flatMap((half) => [half >> 8, half & 0xff]).join('.')
}
