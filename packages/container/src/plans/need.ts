import { isToken, messageOf, type ErrorCode, type Token } from '@tenonjs/contracts'
import { describeValue, isPlainObject } from '@tenonjs/support'

/** Says where a dependency goes, such as `parameter 2 "payments"`. Only errors pay for it. */
export type Site = () => string

export interface Mistake {
  readonly kind: 'mistake'
  readonly site: Site | undefined
  readonly code: ErrorCode
  readonly hint: string
}

export interface ServiceNeed {
  readonly kind: 'service'
  readonly site: Site | undefined
  readonly token: Token
  readonly required: boolean
  readonly lazy: boolean
}

export interface ConfigNeed {
  readonly kind: 'config'
  readonly site: Site
  readonly path: string
  readonly required: boolean
  readonly fallback: unknown
}

export interface Constant {
  readonly kind: 'constant'
  readonly value: unknown
}

/** What a parameter or a property asks for, whatever any container has bound. */
export type Need = ServiceNeed | ConfigNeed | Constant | Mistake

export const NOTHING: Constant = { kind: 'constant', value: undefined }

export function mistake(code: ErrorCode, site: Site | undefined, hint: string): Mistake {
  return { kind: 'mistake', code, site, hint }
}

export function serviceNeed(token: Token, site?: Site): ServiceNeed {
  return { kind: 'service', site, token, required: true, lazy: false }
}

const SERVICE_KEYS = ['token', 'required', 'lazy']
const CONFIG_KEYS = ['config', 'default']

const NAME_IT_LATE = 'Name it late: @Inject(() => X), or () => X in an inject list.'

/** The need of an entry of an `inject` list, or of an `@Inject` or `@Value`. */
export function listedNeed(entry: unknown, site: Site, hasDefault = (): boolean => false): Need {
  const options = isPlainObject(entry) && !isToken(entry) ? entry : { token: entry }
  const keys = 'config' in options ? CONFIG_KEYS : SERVICE_KEYS
  const unknown = Object.keys(options).find((key) => !keys.includes(key))
  if (unknown !== undefined) {
    const hint = `"${unknown}" is not a known key. Write { token, required, lazy } or { config, default }.`
    return mistake('TENON_INVALID_OPTIONS', site, hint)
  }
  if (typeof options.config === 'string') {
    const required = !('default' in options) && !hasDefault()
    return { kind: 'config', site, path: options.config, required, fallback: options.default }
  }
  let token: unknown = 'token' in options ? options.token : entry
  try {
    if (typeof token === 'function' && !isToken(token)) token = (token as () => unknown)()
  } catch (error) {
    const hint = `The function that names its token threw: ${messageOf(error)}`
    return mistake('TENON_UNDEFINED_DEPENDENCY', site, hint)
  }
  if (token === undefined) {
    const hint = `Its class was undefined, as happens in a circular import. ${NAME_IT_LATE}`
    return mistake('TENON_UNDEFINED_DEPENDENCY', site, hint)
  }
  if (!isToken(token)) return notAToken(token, site)
  const required = options.required === undefined ? !hasDefault() : options.required !== false
  return { ...serviceNeed(token, site), required, lazy: options.lazy === true }
}

/** The need of a parameter or a property that is known only by its recorded type. */
export function typedNeed(type: unknown, site: Site, options: object): Need {
  // The compiler records a class that is imported as a type only as Function.
  if (type !== Object && type !== Function) return listedNeed({ ...options, token: type }, site)
  return mistake(
    'TENON_ERASED_TYPE',
    site,
    `Its type was erased to ${type === Object ? 'Object' : 'Function'}, as an interface, a union ` +
      'and an "import type" are. ' +
      'Import a class as a value, or name a token: @Inject(token).\n' +
      `If a circular import hides the class: ${NAME_IT_LATE}`,
  )
}

export function missingMetadata(site: Site): Mistake {
  return mistake(
    'TENON_MISSING_METADATA',
    site,
    'No type metadata says what goes here. Put @Injectable() on the class, or @Inject() on the ' +
      'method, and compile with tsc and "emitDecoratorMetadata" (esbuild and tsx emit none).\n' +
      'Or list the token in "static inject" or "static injectMethods", or give it a default value.',
  )
}

export function notAToken(value: unknown, site?: Site): Mistake {
  const kinds = 'A token is a class, a token(), a symbol or a string'
  return mistake('TENON_INVALID_TOKEN', site, `${kinds}, but this is ${describeValue(value)}.`)
}
