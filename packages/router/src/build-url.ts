import { TenonError } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'
import { isHostName } from './patterns/host-pattern.js'
import { ENCODED_SLASH, encodePath } from './patterns/path-encoding.js'
import type { Placeholder } from './patterns/parse-pattern.js'
import type { PathForm } from './patterns/path-form.js'

type UrlValue = string | number | bigint | boolean

/** Values for a pattern's placeholders. The rest go into the query; `null` counts as absent. */
export type UrlParams = Readonly<Record<string, UrlValue | readonly UrlValue[] | null | undefined>>

type Refuse = (reason: string, hint: string) => never

const LONE_SURROGATE = /\p{Surrogate}/u
const DOT_SEGMENT = /\/\.\.?(?:\/|$)/

/** @param route The route, to name in errors. */
export function buildUrl(
  route: string,
  forms: readonly PathForm[],
  host: PathForm | undefined,
  params: UrlParams,
): string {
  const refuse: Refuse = (reason, hint) => {
    throw new TenonError('TENON_INVALID_URL_PARAMS', `no URL for ${route}: ${reason}`, { hint })
  }
  const given = new Map(Object.entries(params).filter(([, value]) => value != null))
  const all = forms.at(-1)!.placeholders
  const needed = all.findLastIndex(({ name }) => given.has(name)) + 1
  const form = forms.find(({ placeholders }) => placeholders.length >= needed)!

  const takeValues = ({ placeholders }: PathForm): Map<string, string> => {
    const values = new Map<string, string>()
    for (const { name } of placeholders) {
      if (!given.has(name)) refuse(`"${name}" is missing`, `Pass it: url(name, { ${name}: … }).`)
      values.set(name, toText(name, given.get(name), refuse))
      given.delete(name)
    }
    return values
  }
  const origin = host ? `//${buildHost(host, takeValues(host), refuse)}` : ''
  const path = buildPath(form, takeValues(form), refuse)
  const query = new URLSearchParams()
  for (const [name, value] of given) {
    // With brackets, a list of one is still read back as a list.
    const [key, items] = Array.isArray(value) ? [`${name}[]`, value] : [name, [value]]
    for (const item of items) query.append(key, toText(name, item, refuse))
  }
  return origin + path + (query.size > 0 ? `?${query.toString()}` : '')
}

function toText(name: string, value: unknown, refuse: Refuse): string {
  const usable =
    typeof value === 'string'
      ? !LONE_SURROGATE.test(value)
      : typeof value === 'bigint' || typeof value === 'boolean' || Number.isFinite(value)
  if (usable) return String(value)
  return refuse(`"${name}" is ${describeValue(value)}`, 'Pass text, a finite number or a boolean.')
}

function buildHost(form: PathForm, values: ReadonlyMap<string, string>, refuse: Refuse): string {
  const host = form.parts
    .map((part) => (typeof part === 'string' ? part : values.get(part.name)!.toLowerCase()))
    .join('')
  const readBack = isHostName(host) ? form.match(host) : undefined
  if ([...values].every(([name, value]) => readBack?.[name] === value.toLowerCase())) return host
  return refuse(
    `the host would be ${describeValue(host)}, which does not fit its pattern`,
    'Pass ASCII letters, digits and hyphens. A value holds a dot only if its regex allows one.',
  )
}

function buildPath(form: PathForm, values: ReadonlyMap<string, string>, refuse: Refuse): string {
  const path = form.parts
    .map((part) =>
      typeof part === 'string' ? part : pathText(part, values.get(part.name)!, refuse),
    )
    .join('')
    // A browser reads what follows two leading slashes as a host.
    .replace(/^\/\//, `/${ENCODED_SLASH}`)
  if (DOT_SEGMENT.test(path)) {
    refuse('a segment would be "." or ".."', 'Clients remove such segments. Pass another value.')
  }
  const readBack = form.match(path)
  for (const [name, value] of values) {
    if (readBack?.[name] === value) continue
    refuse(
      `"${name}" would not be read back as ${describeValue(value)}`,
      'Pass values that fit the pattern and do not hold the text between its placeholders.',
    )
  }
  return encodePath(path)
}

/** A value as it stands in a decoded path. Refuses one that its placeholder would not match. */
function pathText({ name, constraint }: Placeholder, value: string, refuse: Refuse): string {
  if (value.includes('\0')) refuse(`"${name}" cannot be text with a NUL`, 'Pass it in the query.')
  const text = constraint?.spansSegments ? value : value.replaceAll('/', ENCODED_SLASH)
  if (constraint ? constraint.looksAround || constraint.regex.test(text) : text !== '') return text
  return refuse(
    `"${name}" cannot be ${describeValue(value)}`,
    constraint ? 'Pass a value that fits its regex.' : 'Pass a value that is not empty.',
  )
}
