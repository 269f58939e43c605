import { messageOf, TenonError, type AnnotationKey, type WrappedMethod } from '@tenonjs/contracts'
import { readMethodParameters, readParameters, shape, type Shape } from '@tenonjs/support'
import { loadShapes, parseTtl, type Ttl } from '../cache-options.js'
import { describeType } from '../errors.js'
import {
  CacheAhead,
  CacheEvict,
  CachePut,
  FailCache,
  type CacheAheadOptions,
  type CacheEvictOptions,
} from './annotations.js'
import {
  compileTemplate,
  keyFromArguments,
  positionOf,
  type KeyMaker,
  type Signature,
} from './keys.js'

type OperationOptions = Partial<CacheAheadOptions & CacheEvictOptions>

const nonEmpty = shape.custom(
  'a string that is not empty',
  (value) => !!value && typeof value === 'string',
)
const entry = {
  prefix: nonEmpty,
  key: shape.union(shape.string(), shape.function()),
  store: nonEmpty,
}
const stored = {
  ...entry,
  ...loadShapes,
  ttl: shape.union(shape.duration(), shape.oneOf('forever')),
}
const cacheable = { ...stored, listener: nonEmpty }

const DEFAULT_SHAPE = shape.object(cacheable)
const SHAPES = new Map<AnnotationKey, Shape>([
  [
    CacheAhead,
    shape.object({ ...cacheable, ahead: shape.duration(), lock: shape.duration() }, ['ahead']),
  ],
  [CachePut, shape.object(stored, ['prefix'])],
  [CacheEvict, shape.object({ ...entry, all: shape.boolean() }, ['prefix'])],
])

/** One decorator on one method, checked and ready to make keys. */
export class CacheOperation {
  readonly method: WrappedMethod
  readonly annotation: AnnotationKey<object>
  readonly options: OperationOptions
  readonly ttl: Ttl
  /** What each of its keys starts with. */
  readonly prefix: string
  /** Such as `@Cacheable on UserService.find`. */
  readonly label: string
  readonly signature: Signature
  readonly #makeKey: KeyMaker

  constructor(method: WrappedMethod, annotation: AnnotationKey<object>, options: OperationOptions) {
    const name = `${method.className}.${method.methodName}`
    this.method = method
    this.annotation = annotation
    this.options = options
    this.label = `@${annotation.annotationName} on ${name}`
    const issues = (SHAPES.get(annotation) ?? DEFAULT_SHAPE).issues(options, [])
    if (issues.length > 0) {
      const lines = issues.map(
        ({ path, message }) => `${path.join('.') || 'Its argument'} ${message}`,
      )
      throw this.invalid('has invalid options', lines.join('\n'))
    }
    this.ttl = options.ttl ?? '1h'
    // A fallback has entries of its own, so that it can sit on top of @Cacheable.
    this.prefix = `${options.prefix ?? (annotation === FailCache ? `${name}.fallback` : name)}:`
    this.signature = signatureOf(method)
    this.#makeKey = this.#compileKey()
    if (options.ahead && parseTtl(options.ahead) >= parseTtl(this.ttl)) {
      throw this.invalid(
        `would refresh on every call`,
        `Make "ahead" less than the ttl, ${this.ttl}.`,
      )
    }
    if (options.all && options.key !== undefined) {
      throw this.invalid('has both "all" and "key"', 'Remove one of them.')
    }
  }

  /** The key for a call, given its arguments in order or by name. */
  key(args: readonly unknown[] | Readonly<Record<string, unknown>>): string {
    try {
      return this.prefix + this.#makeKey(Array.isArray(args) ? args : this.#inOrder(args))
    } catch (cause) {
      throw new TenonError('TENON_CACHE_INVALID_KEY', `cannot make a key for ${this.label}`, {
        details: [messageOf(cause)],
        hint: 'Give it a "key": a template or a function that picks what identifies the call.',
        cause,
      })
    }
  }

  shares(other: CacheOperation): boolean {
    return this.prefix === other.prefix && this.options.store === other.options.store
  }

  invalid(what: string, hint: string): TenonError {
    return new TenonError('TENON_CACHE_INVALID_DECORATOR', `${this.label} ${what}`, { hint })
  }

  #inOrder(named: object): unknown[] {
    const args: unknown[] = []
    for (const [name, value] of Object.entries(named))
      args[positionOf(name, this.signature)] = value
    const { restAt } = this.signature
    return restAt < 0 ? args : [...args.slice(0, restAt), ...args.slice(restAt).flat()]
  }

  #compileKey(): KeyMaker {
    const { key } = this.options
    if (key === undefined) return keyFromArguments
    if (typeof key === 'function') return (args) => keyText(key(...(args as never[])))
    const reads = this.annotation !== CacheEvict && this.annotation !== CachePut
    try {
      const makeKey = compileTemplate(key, this.signature)
      if (!reads || key.includes('#{') || this.signature.names.length === 0) return makeKey
      throw new SyntaxError('names no parameter, so every call would share one entry')
    } catch (error) {
      throw new TenonError(
        'TENON_CACHE_INVALID_TEMPLATE',
        `the key "${key}" of ${this.label} ${messageOf(error)}`,
        { hint: "Name parameters as in '#{id}' or '#{user.id}', or give a function as the key." },
      )
    }
  }
}

function signatureOf({ target, methodName }: WrappedMethod): Signature {
  const prototype = target.prototype as Record<string, unknown>
  const declared = readMethodParameters(prototype, methodName)
  const method = prototype[methodName]
  const parameters =
    declared ?? (typeof method === 'function' ? readParameters(method) : undefined) ?? []
  return {
    names: parameters.map(({ name }) => name),
    hasDefault: parameters.map(({ hasDefault }) => hasDefault),
    wrapped: declared === undefined,
    restAt: parameters.findIndex(({ rest }) => rest),
  }
}

function keyText(key: unknown): string {
  if (typeof key === 'string' || typeof key === 'number' || typeof key === 'bigint')
    return String(key)
  throw new TypeError(`the key function gave ${describeType(key)}, not a string or a number`)
}
