import { createRequire } from 'node:module'
import type { IntlMessageFormat } from 'intl-messageformat'

export type Values = Readonly<Record<string, unknown>>

export interface Message {
  readonly text: string
  /** The names of the values that it uses. */
  readonly placeholders: ReadonlySet<string>
  /** Whether an apostrophe hides what looks like a placeholder, as in `l'{x}`. */
  readonly hasQuotedPlaceholder: boolean
  format(values: Values, locale: string): string
}

type Ast = ReturnType<IntlMessageFormat['getAst']>

const RANGE = /^\s*(?:\{(-?[\d.]+)\}|\[(-?[\d.]+|\*)\s*,\s*(-?[\d.]+|\*)\])\s?/
const COLON_NAME = /:([A-Za-z_]\w*)/g
const CATEGORIES = ['zero', 'one', 'two', 'few', 'many', 'other']
/** A message keeps a formatter for each locale that it is used in, up to this many. */
const MAX_FORMATS = 16

/** A message with braces is ICU's, unless they give a count's range as Laravel's do. It throws if malformed. */
export function parseMessage(text: string, timeZone: string): Message {
  const hasBraces = text.split('|').some((part) => part.replace(RANGE, '').includes('{'))
  return hasBraces ? icuMessage(text, timeZone) : laravelMessage(text)
}

function icuMessage(text: string, timeZone: string): Message {
  const library = createRequire(import.meta.url)(
    'intl-messageformat',
  ) as typeof import('intl-messageformat')
  const formatters = {
    getNumberFormat: (locales, options) =>
      new Intl.NumberFormat(locales, options as Intl.NumberFormatOptions),
    getDateTimeFormat: (locales, options) =>
      new Intl.DateTimeFormat(locales, { timeZone, ...options }),
    getPluralRules: (locales, options) => new Intl.PluralRules(locales, options),
  } satisfies import('intl-messageformat').Formatters
  // Markup in a message stays text.
  const compile = (locale: string): IntlMessageFormat =>
    new library.IntlMessageFormat(text, locale, undefined, {
      ignoreTag: true,
      formatters: memoized(formatters),
    })
  const formats = new Map<string, IntlMessageFormat>()
  const placeholders = new Set(namesIn(compile('en').getAst()))
  return {
    text,
    placeholders,
    hasQuotedPlaceholder: /\p{L}'\{\w/u.test(text),
    format(values, locale) {
      if (formats.size >= MAX_FORMATS && !formats.has(locale)) formats.clear()
      if (!formats.has(locale)) formats.set(locale, compile(locale))
      const missing = [...placeholders].find((name) => values[name] === undefined)
      if (missing !== undefined) throw new TypeError(`it needs a value for {${missing}}`)
      return [formats.get(locale)!.format<unknown>(values)].flat().join('')
    },
  }
}

/** Making an `Intl` formatter takes far longer than using one. */
function memoized<Factories extends Record<string, (...args: never[]) => unknown>>(
  factories: Factories,
): Factories {
  const entries = Object.entries(factories).map(([name, create]) => {
    const made = new Map<string, unknown>()
    const get = (...args: never[]): unknown => {
      const key = JSON.stringify(args)
      if (!made.has(key)) made.set(key, create(...args))
      return made.get(key)
    }
    return [name, get]
  })
  return Object.fromEntries(entries) as Factories
}

function namesIn(ast: Ast): string[] {
  return ast.flatMap((element) => {
    const options =
      'options' in element
        ? Object.values(element.options).flatMap(({ value }) => namesIn(value))
        : []
    // The type 0 is plain text.
    return 'value' in element && Number(element.type) !== 0 ? [element.value, ...options] : []
  })
}

function laravelMessage(text: string): Message {
  const names = [...text.matchAll(/(?<![\w:/]):([A-Za-z_]\w*)/g)].map(([, name]) =>
    name!.toLowerCase(),
  )
  return {
    text,
    placeholders: new Set(
      text.includes('|') && (RANGE.test(text) || names.includes('count'))
        ? [...names, 'count']
        : names,
    ),
    hasQuotedPlaceholder: false,
    format(values, locale) {
      const count = typeof values.count === 'bigint' ? Number(values.count) : values.count
      const chosen = typeof count === 'number' ? choose(text.split('|'), count, locale) : text
      return chosen.replaceAll(COLON_NAME, (whole, word: string) => fill(word, values) ?? whole)
    },
  }
}

/** `:name`, `:Name` or `:NAME`. The longest name that the word starts with wins, as in `:countx`. */
function fill(word: string, values: Values): string | undefined {
  const capitalized = (text: string): string =>
    text.replace(/^./u, (letter) => letter.toUpperCase())
  for (const name of Object.keys(values).toSorted((a, b) => b.length - a.length)) {
    const style = [String, capitalized, (text: string) => text.toUpperCase()].find((one) =>
      word.startsWith(one(name)),
    )
    if (style && name && values[name] !== undefined)
      return style(String((values[name] ?? '') as string)) + word.slice(name.length)
  }
  return undefined
}

const pluralForms = new Map<string, (count: number) => number>()

function choose(parts: readonly string[], count: number, locale: string): string {
  const inRange = parts.find((part) => {
    const [range, exact, from = exact, to = exact] = RANGE.exec(part) ?? []
    return (
      range !== undefined &&
      (from === '*' || count >= Number(from)) &&
      (to === '*' || count <= Number(to))
    )
  })
  const language = locale.split('-')[0]!
  if (!pluralForms.has(language)) {
    // The forms are in the order of the categories that whole numbers have.
    const rules = new Intl.PluralRules(language)
    const used = new Set<string>(Array.from({ length: 200 }, (_, number) => rules.select(number)))
    const order = CATEGORIES.filter((category) => used.has(category))
    pluralForms.set(language, (number) => order.indexOf(rules.select(number)))
  }
  const chosen = inRange ?? parts.at(Math.min(pluralForms.get(language)!(count), parts.length - 1))!
  return parts.length > 1 || inRange ? chosen.replace(RANGE, '').trim() : chosen
}
