import {
  createAnnotation,
  isToken,
  type Annotation,
  type AspectOptions,
  type Dependency,
  type InjectOptions,
  type Scope,
  type Token,
} from '@tenonjs/contracts'
import { assertShape, isPlainObject, shape, type Shape } from '@tenonjs/support'

export interface InjectableOptions {
  /** By default the parent class's scope, or else `'singleton'`. */
  readonly scope?: Scope
}

/** Without the key `token`, the declared type is the token. */
type Injection = InjectOptions & { readonly token?: Token | (() => Token) }
type InjectArguments =
  [options?: InjectOptions] | [token: Token | (() => Token), options?: InjectOptions]
type ConfigDependency = Extract<Dependency, { config: string }>

export const SCOPE: Shape = shape.oneOf('singleton', 'scoped', 'transient')
const INJECTABLE_OPTIONS = shape.object({ scope: SCOPE })
const INJECT_OPTIONS = shape.object({ required: shape.boolean(), lazy: shape.boolean() })

/** Makes the compiler record a class's constructor types, and may set its scope. */
export const Injectable: Annotation<InjectableOptions, [options?: InjectableOptions]> =
  createAnnotation('Injectable', (options: InjectableOptions = {}) => {
    assertShape(INJECTABLE_OPTIONS, options, '@Injectable options')
    return options
  })

/** Says what goes in a parameter or a property. On a method, it makes its parameters injectable. */
export const Inject: Annotation<Injection, InjectArguments> = createAnnotation(
  'Inject',
  (...args: InjectArguments): Injection => {
    // An `undefined` argument counts as a token, so that a circular import gets its own error.
    const byType = args.length === 0 || (isPlainObject(args[0]) && !isToken(args[0]))
    const options = (args[byType ? 0 : 1] ?? {}) as InjectOptions
    assertShape(INJECT_OPTIONS, options, '@Inject options')
    return byType ? options : { ...options, token: args[0] as Token }
  },
)

/** Injects a config value. Without a fallback, a key that is not set stops the boot. */
export const Value: Annotation<ConfigDependency, [path: string, fallback?: unknown]> =
  createAnnotation('Value', (config: string, ...fallback: [fallback?: unknown]) => {
    assertShape(shape.string(), config, '@Value path')
    return fallback.length === 0 ? { config } : { config, default: fallback[0] }
  })

/** Makes a class with a `process(joinPoint)` method an aspect. */
export const Aspect: Annotation<AspectOptions, [options: AspectOptions]> =
  createAnnotation<AspectOptions>('Aspect')
