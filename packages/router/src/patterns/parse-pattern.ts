import { TenonError } from '@tenonjs/contracts'
import { parseConstraint, type Constraint } from './constraint.js'

export interface Placeholder {
  readonly name: string
  readonly constraint: Constraint | undefined
}

/** Fixed text or a placeholder. Two texts never follow each other. */
export type Part = string | Placeholder

const NAME = /^[A-Za-z_$][\w$-]*$/
const COLON_SEGMENT = /^:([A-Za-z_$][\w$]*)(?=$|[/[\]])/
const EXPRESS_REGEX = /\/:\w+\(/
const EXPRESS_HINT = "Express's ':id(regex)' is written '{id:regex}' here."
const OPTIONAL_HINT = "Optional parts go last and may nest: '/users[/{id}[/{tab}]]'."

/** The forms that a pattern takes, shortest first: one, and one more for each optional part. */
export function parsePattern(pattern: string): Part[][] {
  return new PatternParser(pattern).parse()
}

class PatternParser {
  readonly #pattern: string
  readonly #forms: Part[][] = []
  readonly #parts: Part[] = []
  #position = 0

  constructor(pattern: string) {
    this.#pattern = pattern
  }

  parse(): Part[][] {
    this.#readRequired()
    while (this.#pattern[this.#position] === '[') {
      const start = ++this.#position
      this.#readRequired()
      if (this.#position === start) this.#refuse('an optional part is empty', OPTIONAL_HINT)
    }
    const rest = this.#pattern.slice(this.#position)
    if (/[^\]]/.test(rest)) this.#refuse('an optional part is not at the end', OPTIONAL_HINT)
    if (rest.length !== this.#forms.length - 1) {
      this.#refuse('its [ and ] do not pair up', OPTIONAL_HINT)
    }
    return this.#forms
  }

  #readRequired(): void {
    for (;;) {
      const character = this.#pattern[this.#position]
      if (character === undefined || character === '[' || character === ']') break
      if (character === '{') this.#readBraces()
      else if (!this.#readColonSegment()) this.#readCharacter(character)
    }
    this.#forms.push(this.#parts.length > 0 ? [...this.#parts] : ['/'])
  }

  get #startsSegment(): boolean {
    const last = this.#parts.at(-1)
    return typeof last === 'string' && last.endsWith('/')
  }

  #readCharacter(character: string): void {
    if (character === '}') this.#refuse('a } has no {', 'Write a placeholder as {name}.')
    if (character === '?' || character === '#') {
      this.#refuse(
        `it has a ${character}`,
        "A pattern is a path with no query. Write an optional part as '/users[/{id}]'.",
      )
    }
    if (character === '*' && this.#startsSegment) {
      this.#refuse('a segment starts with *', "To match the rest of a path, write '{path:.*}'.")
    }
    const text = typeof this.#parts.at(-1) === 'string' ? (this.#parts.pop() as string) : ''
    this.#parts.push(text + character)
    this.#position++
  }

  #readColonSegment(): boolean {
    const match = this.#startsSegment && COLON_SEGMENT.exec(this.#pattern.slice(this.#position))
    if (!match) return false
    this.#addPlaceholder(match[1]!, undefined)
    this.#position += match[0].length
    return true
  }

  #readBraces(): void {
    const end = this.#closingBrace()
    const [name, ...regex] = this.#pattern.slice(this.#position + 1, end).split(':')
    this.#addPlaceholder(name!.trim(), regex.length > 0 ? regex.join(':').trim() : undefined)
    this.#position = end + 1
  }

  #closingBrace(): number {
    let depth = 0
    let inClass = false
    for (let index = this.#position; index < this.#pattern.length; index++) {
      const character = this.#pattern[index]
      if (character === '\\') index++
      else if (character === '[' || character === ']') inClass = character === '['
      else if (character === '{' && !inClass) depth++
      else if (character === '}' && !inClass && --depth === 0) return index
    }
    return this.#refuse('a { is never closed', 'Write a placeholder as {name} or {name:regex}.')
  }

  #addPlaceholder(name: string, regex: string | undefined): void {
    if (!NAME.test(name) || name === '__proto__') {
      this.#refuse(
        `"${name}" cannot name a placeholder`,
        "Use letters, digits and _, with no digit first. Write an optional one as '[/{id}]'.",
      )
    }
    if (this.#parts.some((part) => typeof part !== 'string' && part.name === name)) {
      this.#refuse(`the placeholder "${name}" appears twice`, 'Give each its own name.')
    }
    const constraint =
      regex === undefined ? undefined : parseConstraint(regex, (...args) => this.#refuse(...args))
    this.#parts.push({ name, constraint })
  }

  #refuse(reason: string, hint: string, cause?: unknown): never {
    const summary = `cannot add the route ${this.#pattern}: ${reason}`
    const details = EXPRESS_REGEX.test(this.#pattern) ? [EXPRESS_HINT] : []
    throw new TenonError('TENON_INVALID_ROUTE_PATTERN', summary, { details, hint, cause })
  }
}
