import { isToken, messageOf, tokenName, type Config, type Token } from '@tenonjs/contracts'
import { describeValue, isPlainObject } from '@tenonjs/support'
import { problem, type Label, type Problem } from './errors.js'
import { isBuiltIn } from './reflection.js'

export interface ServicePoint {
  readonly kind: 'service'
  readonly label: Label
  readonly token: Token
  readonly required: boolean
  readonly lazy: boolean
}

export interface ConfigPoint {
  readonly kind: 'config'
  readonly label: Label
  readonly path: string
  readonly required: boolean
  readonly fallback: unknown
}

export interface Constant {
  readonly kind: 'constant'
  readonly value: unknown
}

/** What a parameter or a property asks for, or why that cannot be told. */
export type InjectionPoint = ServicePoint | ConfigPoint | Constant | Problem

export const UNDEFINED: Constant = { kind: 'constant', value: undefined }

const SERVICE_KEYS = ['token', 'required', 'lazy']
const CONFIG_KEYS = ['config', 'default']
const NAME_IT_LATE = 'Name it late: @Inject(() => X), or () => X in an inject list.'

export function servicePoint(token: Token, label: Label): ServicePoint {
  return { kind: 'service', label, token, required: true, lazy: false }
}

/** Reads an entry of an `inject` list. */
export function fromListEntry(
  entry: unknown,
  label: Label,
  hasDefault = (): boolean => false,
): InjectionPoint {
  const options = isPlainObject(entry) && !isToken(entry) ? entry : { token: entry }
  const keys = 'config' in options ? CONFIG_KEYS : SERVICE_KEYS
  const unknown = Object.keys(options).find((key) => !keys.includes(key))
  if (unknown !== undefined) {
    const hint = `"${unknown}" is not a known key. Write { token, required, lazy } or { config, default }.`
    return problem('TENON_INVALID_OPTIONS', hint, label)
  }
  if (typeof options.config === 'string') {
    return {
      kind: 'config',
      label,
      path: options.config,
      fallback: options.default,
      // Asked only if the key is missing, since finding a default value means parsing the class.
      get required() {
        return !('default' in options) && !hasDefault()
      },
    }
  }
  let token: unknown = 'token' in options ? options.token : entry
  try {
    if (typeof token === 'function' && !isToken(token)) token = (token as () => unknown)()
  } catch (error) {
    const hint = `The function that names its token threw: ${messageOf(error)}`
    return problem('TENON_UNDEFINED_DEPENDENCY', hint, label)
  }
  if (token === undefined) {
    const hint = `Its class was undefined, as happens in a circular import. ${NAME_IT_LATE}`
    return problem('TENON_UNDEFINED_DEPENDENCY', hint, label)
  }
  if (!isToken(token)) return notAToken(token, label)
  const required = options.required === undefined ? !hasDefault() : options.required !== false
  return { kind: 'service', label, token, required, lazy: options.lazy === true }
}

/**
 * Reads the value of an `@Inject` or a `@Value`. If that names no token, the declared type is used.
 * @param declared `undefined` if the compiler recorded no types.
 */
export function fromAnnotation(
  options: object,
  declared: { readonly type: unknown } | undefined,
  label: Label,
  hasDefault?: () => boolean,
): InjectionPoint {
  if ('token' in options || 'config' in options) return fromListEntry(options, label, hasDefault)
  if (!declared) {
    const hint =
      'No type metadata says what goes here. Put @Injectable() on the class, or @Inject() on the ' +
      'method, and compile with tsc and "emitDecoratorMetadata" (esbuild and tsx emit none).\n' +
      'Or list the token in "static inject" or "static injectMethods", or give it a default value.'
    return problem('TENON_MISSING_METADATA', hint, label)
  }
  const { type } = declared
  // The compiler records Function for a class that is imported as a type only.
  if (type === Object || type === Function) {
    const hint =
      `Its type was erased to ${type === Object ? 'Object' : 'Function'}, as an interface, a union ` +
      'and an "import type" are. Import a class as a value, or name a token: @Inject(token).\n' +
      `If a circular import hides the class: ${NAME_IT_LATE}`
    return problem('TENON_ERASED_TYPE', hint, label)
  }
  return fromListEntry({ ...options, token: type }, label, hasDefault)
}

export function readConfig(point: ConfigPoint, config: Config | undefined): Constant | Problem {
  const value = config?.get(point.path)
  if (value !== undefined) return { kind: 'constant', value }
  if (!point.required) return { kind: 'constant', value: point.fallback }
  const remedy = config ? 'Set it under config/' : 'Bind Config'
  const hint =
    `The config key "${point.path}" is not set. ${remedy}, or give a default: ` +
    `@Value('${point.path}', fallback).`
  return problem('TENON_MISSING_CONFIG', hint, point.label)
}

export function notBound(token: Token, label?: Label): Problem {
  if (!isToken(token)) return notAToken(token, label)
  const name = tokenName(token)
  const hint =
    typeof token === 'function' && isBuiltIn(token)
      ? `${name} is built in, so it is never autowired. Say what goes here with @Inject(token) ` +
        "or @Value('config.key'), or give it a default value."
      : `Nothing is bound to ${name}. Bind it in config/autoload/dependencies.ts.`
  const byName = typeof token === 'string' && /^[A-Z][a-z]\w*$/.test(token)
  const note = byName ? ' If you mean the class of that name, give the class itself.' : ''
  return problem(
    'TENON_UNRESOLVED_DEPENDENCY',
    hint + note,
    label && (() => `${label()} (${name})`),
  )
}

function notAToken(value: unknown, label?: Label): Problem {
  const kinds = 'A token is a class, a token(), a symbol or a string'
  return problem('TENON_INVALID_TOKEN', `${kinds}, but this is ${describeValue(value)}.`, label)
}
