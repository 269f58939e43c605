import { createAnnotation, type Annotation, type AsyncMethodDecorator } from '@tenonjs/contracts'
import type { Duration } from '@tenonjs/support'
import type { LoadOptions, Ttl } from '../cache-options.js'

/** Which entry a call stands for. Its key is `<prefix>:<key>`. */
interface EntryOptions {
  /** Default: the class and the method, as in `UserService.find`. */
  readonly prefix?: string | undefined
  /** A template such as `'#{user.id}'`, or a function of the arguments. Default: every argument. */
  readonly key?: string | ((...args: never[]) => string | number | bigint) | undefined
  /** Default: the store that `cache.default` names. */
  readonly store?: string | undefined
}

export interface CacheableOptions extends EntryOptions, LoadOptions {
  /** Default `'1h'`. */
  readonly ttl?: Ttl | undefined
  /** The name under which a `DeleteListenerEvent` deletes this method's entries. */
  readonly listener?: string | undefined
}

export interface CacheAheadOptions extends CacheableOptions {
  /** How long before the value expires a caller refreshes it. Less than `ttl`. */
  readonly ahead: Duration
  /** How long after a failed refresh the next is tried. Default `'10s'`. */
  readonly lock?: Duration | undefined
}

export interface CachePutOptions extends Omit<CacheableOptions, 'listener'> {
  readonly prefix: string
}

export interface CacheEvictOptions extends EntryOptions {
  readonly prefix: string
  /** Deletes every entry under the prefix. */
  readonly all?: boolean | undefined
}

type CacheAnnotation<Options, Args extends unknown[]> = Annotation<
  Options,
  Args,
  AsyncMethodDecorator
>

function define<Options, Args extends unknown[]>(name: string): CacheAnnotation<Options, Args> {
  return createAnnotation<Options, Args, AsyncMethodDecorator>(
    name,
    (...args) => (args[0] ?? {}) as Options,
  )
}

/** Serves a method's result from the cache, and runs the method only on a miss. */
export const Cacheable: CacheAnnotation<CacheableOptions, [options?: CacheableOptions]> =
  define('Cacheable')

/** Like `@Cacheable`, and near expiry one caller refreshes while the rest get the old value. */
export const CacheAhead: CacheAnnotation<CacheAheadOptions, [options: CacheAheadOptions]> =
  define('CacheAhead')

/** Always runs the method, and serves its last good result when it throws. */
export const FailCache: CacheAnnotation<CacheableOptions, [options?: CacheableOptions]> =
  define('FailCache')

/** Always runs the method, and stores its result. */
export const CachePut: CacheAnnotation<CachePutOptions, [options: CachePutOptions]> =
  define('CachePut')

/** Deletes an entry, or all under a prefix, after the method succeeds. */
export const CacheEvict: CacheAnnotation<CacheEvictOptions, [options: CacheEvictOptions]> =
  define('CacheEvict')
