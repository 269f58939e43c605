import { TenonError } from '@tenonjs/contracts'
import { parsePattern, type Placeholder } from './parse-pattern.js'
import { PathForm } from './path-form.js'

/** What a placeholder with no regex of its own takes: one label of a host name. */
const LABEL = (parsePattern('{label:[a-z0-9_-]{1,63}}')[0]![0] as Placeholder).constraint
const HOST_NAME = /^[a-z0-9._-]{1,253}$/

export const isHostName = (text: string): boolean => HOST_NAME.test(text)

/** The name in a `Host` header: in lower case, with no port and no final dot. */
export function hostName(header: string): string {
  return header.toLowerCase().replace(/\.?(?::\d*)?$/, '')
}

/** Parses `{tenant}.example.com`. The form matches what `hostName` gives. */
export function parseHost(pattern: string, path: PathForm): PathForm {
  const refuse = (reason: string, hint: string): TenonError =>
    new TenonError('TENON_INVALID_ROUTE_PATTERN', `the host "${pattern}" ${reason}`, { hint })
  const [written, ...optional] = parsePattern(pattern)
  const parts = written!.map((part) =>
    typeof part === 'string'
      ? part.toLowerCase()
      : { ...part, constraint: part.constraint ?? LABEL },
  )
  const hasBadText = parts.some((part) => typeof part === 'string' && !isHostName(part))
  if (hasBadText || optional.length > 0 || pattern.endsWith('.')) {
    throw refuse(
      'is no host name',
      "Write it in ASCII, with no scheme, port or optional part: '{tenant}.example.com'.",
    )
  }
  const form = new PathForm(parts)
  for (const { name } of form.placeholders) {
    if (!path.placeholders.some((other) => other.name === name)) continue
    throw refuse(`and its route's path both have a placeholder "${name}"`, 'Rename one of them.')
  }
  return form
}
