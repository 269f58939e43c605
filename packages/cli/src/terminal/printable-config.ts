import { isToken, tokenName } from '@tenonjs/contracts'
import { isClass, isPlainObject } from '@tenonjs/support'

const MASK = '********'
const MAX_DEPTH = 64
const SECRET_WORDS =
  /^(pass|passwd|pwd|pw|auth|authorization|keys?|salt|pfx|pin|tokens?)$|password|passphrase|secret|credential|(api|private|access)key|token$/
/** Names such as `keyPrefix` and `tokenTtl` are about a secret without being one. */
const HARMLESS_ENDING =
  /^(prefix|header|field|name|ttl|timeout|lifetime|length|path|file|url|enabled)$/

function isSecretName(name: string): boolean {
  const words = name.split(/[^a-zA-Z]+|(?<=[a-z])(?=[A-Z])/).map((word) => word.toLowerCase())
  return !HARMLESS_ENDING.test(words.at(-1) ?? '') && words.some((word) => SECRET_WORDS.test(word))
}

/** Hides the password of a URL, and secret parameters of a URL or a connection string. */
function maskText(text: string): string {
  return text
    .replaceAll(/(:\/\/)([^\s/:@]*:)?(\S*)@/g, (all, start: string, user = '', rest: string) =>
      user || !rest.includes('/') ? `${start}${user}${MASK}@` : all,
    )
    .replaceAll(/\b([\w-]{1,64})=([^&;\s]+)/g, (all, name: string) =>
      isSecretName(name) ? `${name}=${MASK}` : all,
    )
}

/** A config value as plain JSON data, with secrets masked and code shown by name. */
export function printable(value: unknown, path: readonly string[]): unknown {
  if (path.length > MAX_DEPTH) return '[nested too deeply]'
  if (value == null || typeof value === 'boolean') return value
  if (typeof value === 'function')
    return `[${isClass(value) ? 'class' : 'function'} ${value.name || '(anonymous)'}]`
  if (Array.isArray(value))
    return value.map((item, index) => printable(item, [...path, String(index)]))
  if (typeof value === 'object' && '~standard' in value) return '[schema]'
  if (isPlainObject(value)) {
    // A bound value is as secret as the name of its token.
    const named = (key: string): string =>
      key === 'useValue' && isToken(value.provide) ? tokenName(value.provide) : key
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [key, printable(item, [...path, named(key)])]),
    )
  }
  if (value !== '' && path.some(isSecretName)) return MASK
  if (typeof value === 'string' || value instanceof URL) return maskText(String(value))
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value)
  if (typeof value === 'bigint' || value instanceof RegExp) return String(value)
  if (value instanceof Date) return value.toJSON()
  return `[${isToken(value) ? `token ${tokenName(value)}` : ((value as object).constructor?.name ?? 'object')}]`
}
