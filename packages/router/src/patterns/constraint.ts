import { messageOf } from '@tenonjs/contracts'

/** The regex of a `{name:regex}` placeholder. */
export interface Constraint {
  readonly source: string
  /** Matches a whole value. */
  readonly regex: RegExp
  /** Whether a value might hold a `/`. */
  readonly spansSegments: boolean
  /** Whether it has a lookaround or an anchor, and so depends on the text around its value. */
  readonly looksAround: boolean
}

/** With `s`, a dot matches a decoded line break; with `u`, `\p{L}` works. */
export const FLAGS = 'su'

const ATOM = /\[(?:\\.|[^\]\\])*\]|\\[pPu]\{[^}]*\}|\\u[\dA-Fa-f]{4}|\\x[\dA-Fa-f]{2}|\\c.|\\.|./gsu

/** Escapes text for use in a regex. */
export function escapeText(text: string): string {
  return text.replaceAll(
    /[^\w/]/gu,
    (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`,
  )
}

/** Everyday spellings such as `\-` and `[\w-.]` are errors under the `u` flag. */
function toUnicodeSyntax(source: string): string {
  return source.replaceAll(/\\([wdsWDS])-|\\(.)/gsu, (escape, set?: string, character?: string) => {
    if (set !== undefined) return `\\${set}\\x2d`
    return /[a-z\d]/i.test(character!) ? escape : escapeText(character!)
  })
}

/** Drops a leading `^` and a trailing `$`, which could never match in the middle of a path. */
function withoutAnchors(source: string): string {
  const atoms = source.match(ATOM) ?? []
  let depth = 0
  const isNeeded = (atom: string, index: number): boolean => {
    if (atom === '(') depth++
    if (atom === ')') depth--
    if (depth > 0) return true
    if (atom === '^') return (atoms[index - 1] ?? '|') !== '|'
    return atom !== '$' || (atoms[index + 1] ?? '|') !== '|'
  }
  return atoms.filter(isNeeded).join('')
}

function matchesSlash(atom: string): boolean {
  return atom === '/' || (/^[[\\.]/.test(atom) && new RegExp(`^${atom}$`, FLAGS).test('/'))
}

export function parseConstraint(
  written: string,
  refuse: (reason: string, hint: string, cause?: unknown) => never,
): Constraint {
  const source = withoutAnchors(toUnicodeSyntax(written))
  if (source === '') refuse('a regex is empty', 'Write a regex after the colon, or drop the colon.')
  let regex: RegExp
  try {
    // Compiled alone first: inside a group, an unbalanced "a)(b" would pass.
    regex = new RegExp(`^(?:${new RegExp(source, FLAGS).source})$`, FLAGS)
  } catch (error) {
    refuse(`the regex ${written} is invalid (${messageOf(error)})`, 'Correct the regex.', error)
  }
  if (new RegExp(`${source}|`, FLAGS).exec('')!.length > 1) {
    refuse(`the regex ${written} has a capturing group`, 'Write (?:a|b) in place of (a|b).')
  }
  const atoms = source.match(ATOM)!
  return {
    source,
    regex,
    spansSegments: atoms.some(matchesSlash),
    looksAround: /\(\?<?[=!]/.test(source) || atoms.includes('^') || atoms.includes('$'),
  }
}
