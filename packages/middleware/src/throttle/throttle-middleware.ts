import { token } from '@tenonjs/contracts'
import type { HttpRequest, HttpResponse, Next } from '@tenonjs/http-message'
import { assertShape, isPlainObject, parseDuration, shape } from '@tenonjs/support'
import type { MiddlewareUse } from '../chain/middleware-entry.js'
import { clientNetwork } from './client-network.js'
import { rateLimitHeaders, rateLimitKeys, type RateLimit } from './rate-limit.js'
import { RateLimiter } from './rate-limiter.js'
import { throttleDefaults } from './throttle-config.js'

type Key = string | number | null | undefined

export interface ThrottleOptions extends Partial<RateLimit> {
  /** Uses with the same limit and window share their counts, unless their names differ. */
  readonly name?: string
  /** Whom a request counts against. Where it gives nothing, the client's address does. */
  readonly key?: (request: HttpRequest) => Key | Promise<Key>
}

const CountedKeys = token<readonly string[]>('CountedKeys')

const optionsShape = shape.object({ ...rateLimitKeys, name: shape.string(), key: shape.function() })

/** Answers 429 to a client that is over a limit. Its alias reads `'throttle:60,1m[,name]'`. */
export class ThrottleMiddleware {
  static readonly inject = [RateLimiter, { config: 'throttle' }]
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
    const who = custom == null || custom === '' ? ['ip', clientNetwork(request.ip)] : [text(custom)]
    const key = JSON.stringify(['throttle', name, limit, parseDuration(window), ...who])
    // Two uses that are spelled differently can come to one key, such as 'throttle' and 'throttle:60'.
    const counted = request.attribute(CountedKeys, [])
    if (counted.includes(key)) return next(request)
    const status = await this.#limiter.enforce(key, { limit, window })

    const response = await next(request.withAttribute(CountedKeys, [...counted, key]))
    // Under several throttles, the client hears of the one that is nearest to its limit.
    const inner = Number(response.header('x-ratelimit-remaining') ?? Infinity)
    return inner <= status.remaining ? response : response.withHeaders(rateLimitHeaders(status))
  }
}

/** A key read from a request's input may be of any type, and `['a']` must not count apart from `'a'`. */
function text(key: unknown): string {
  const value = Array.isArray(key) ? key.flat(Infinity)[0] : key
  return typeof value === 'object' ? '[object]' : String(value)
}

/** A throttle with settings that an alias cannot spell, for a middleware list or as an alias. */
export function throttle(options: ThrottleOptions): MiddlewareUse {
  assertShape(optionsShape, options, 'throttle options')
  return { use: ThrottleMiddleware, parameters: [options] }
}
