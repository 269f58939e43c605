import { TenonError } from '@tenonjs/contracts'

const SEGMENT = /^[A-Za-z][\w-]{0,63}$/
const MAX_FOLDERS = 8

const wordsOf = (text: string): string[] =>
  text.split(/[^A-Za-z\d]+|(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/).filter(Boolean)

export const kebabCase = (text: string): string => wordsOf(text).join('-').toLowerCase()

export const pascalCase = (text: string): string =>
  wordsOf(text)
    .map((word) => word[0]!.toUpperCase() + word.slice(1))
    .join('')

export interface ClassName {
  /** With its suffix: `FooMiddleware`. */
  readonly className: string
  /** In kebab case: the folders, then the name without its suffix. */
  readonly parts: readonly string[]
  /** From the kind's folder: `auth/foo-middleware.ts`. */
  readonly file: string
}

/** Reads a name such as `auth/Foo`, and adds the kind's suffix if it is not there. */
export function parseClassName(given: string, suffix: string): ClassName {
  const segments = given.replace(/\.ts$/, '').split(/[\\/]/)
  const stem = pascalCase(segments.at(-1)!).replace(new RegExp(`${suffix}$`), '')
  if (
    !stem ||
    segments.length > MAX_FOLDERS + 1 ||
    !segments.every((segment) => SEGMENT.test(segment))
  ) {
    throw invalidName(
      given,
      `Give a name such as Post or admin/Post, of ASCII letters, digits, - and _.`,
    )
  }
  const parts = [...segments.slice(0, -1), stem].map(kebabCase)
  return { className: stem + suffix, parts, file: `${parts.join('/')}-${suffix.toLowerCase()}.ts` }
}

export function invalidName(given: string, hint: string): TenonError {
  return new TenonError('TENON_GENERATE_REFUSED', `${JSON.stringify(given)} is not a usable name`, {
    hint,
  })
}
