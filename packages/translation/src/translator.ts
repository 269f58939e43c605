import { Context, currentContainer } from '@tenonjs/context'
import { Locale, markAbstract, messageOf, MessageTranslator, TenonError } from '@tenonjs/contracts'
import { assertShape, shape, type Shape } from '@tenonjs/support'
import { readLanguages, type Languages } from './language-files.js'
import { canonicalLocale, matchLocale, withParents } from './locales.js'
import type { Values } from './message.js'

export interface TranslatorOptions {
  /** The folder of language files. Default `'lang'`. */
  readonly path?: string
  /** Where nothing sets another. Default `'en'`. */
  readonly locale?: string
  /** Where a message is looked for last. Default: `locale`. */
  readonly fallbackLocale?: string
  /** Locales to try before that one: `{ ca: ['es'] }`. */
  readonly fallbacks?: Readonly<Record<string, readonly string[]>>
  /** For dates. Default `'UTC'`. */
  readonly timezone?: string
}

const TAG = shape.custom("a locale, such as 'pt-BR'", (tag) => canonicalLocale(tag) !== undefined)

function isZone(timeZone: unknown): boolean {
  try {
    return typeof timeZone === 'string' && Boolean(new Intl.DateTimeFormat('en', { timeZone }))
  } catch {
    return false
  }
}

export const TRANSLATOR_KEYS: Readonly<Record<keyof TranslatorOptions, Shape>> = {
  path: shape.string(),
  locale: TAG,
  fallbackLocale: TAG,
  fallbacks: shape.record(shape.list(TAG)),
  timezone: shape.custom(
    "a time zone, such as 'Europe/Berlin'",
    (zone) => zone === 'UTC' || isZone(zone),
  ),
}

function checked(tag: string): string {
  assertShape(TAG, tag ?? null, 'locale')
  return canonicalLocale(tag)!
}

/** The key of a translator's messages, for use within this package. */
export const LANGUAGES: unique symbol = Symbol('languages')

/** Gives messages, numbers and dates in the context's locale. */
export class Translator extends MessageTranslator {
  readonly [LANGUAGES]: Languages
  readonly defaultLocale: string
  readonly fallbackLocale: string
  /** The default locale, and those that have files. */
  readonly locales: readonly string[]
  readonly #fallbacks: Map<string | undefined, string[]>
  readonly #timeZone: string

  /** Reads every file, and throws for any that is broken. */
  constructor(options: TranslatorOptions = {}) {
    super()
    assertShape(shape.object(TRANSLATOR_KEYS), options, 'translation options')
    const {
      path = 'lang',
      locale = 'en',
      fallbackLocale = locale,
      fallbacks = {},
      timezone = 'UTC',
    } = options
    this.defaultLocale = checked(locale)
    this.fallbackLocale = checked(fallbackLocale)
    this.#fallbacks = new Map(
      Object.entries(fallbacks).map(([tag, others]) => [canonicalLocale(tag), others.map(checked)]),
    )
    this.#timeZone = timezone
    this[LANGUAGES] = readLanguages(path, timezone)
    this.locales = [...new Set([this.defaultLocale, ...this[LANGUAGES].keys()])]
  }

  get locale(): string {
    return Context.get(Locale) ?? this.defaultLocale
  }

  /** For the rest of the current request or job. */
  setLocale(locale: string): void {
    Context.set(Locale, checked(locale))
  }

  /** For `work` alone. */
  withLocale<T>(locale: string, work: () => T): Promise<Awaited<T>> {
    return Context.with(Locale, checked(locale), work)
  }

  /** The first of these tags that one of the app's locales serves. Anything else is passed over. */
  negotiate(tags: readonly unknown[]): string | undefined {
    for (const tag of tags) {
      const match = matchLocale(tag, this.locales)
      if (match) return match
    }
    return undefined
  }

  /** The message with its values filled in. A key that no language has is given back. */
  t(key: string, values: Values = {}, locale?: string): string {
    return this.find(key, values, locale) ?? key
  }

  find(key: string, values: Values = {}, locale: string = this.locale): string | undefined {
    const wanted = this[LANGUAGES].has(locale) ? locale : checked(locale)
    for (const candidate of [...this.lookupOrder(wanted), ...withParents(this.fallbackLocale)]) {
      const message = this[LANGUAGES].get(candidate)?.get(key)
      if (!message) continue
      try {
        // A message from another language has that language's plurals.
        return message.format(values, withParents(wanted).includes(candidate) ? wanted : candidate)
      } catch (error) {
        // A formatter's own error may quote the value.
        const problem =
          error instanceof TypeError ? messageOf(error) : 'a value is not of the kind that it needs'
        throw new TenonError(
          'TENON_INVALID_TRANSLATION',
          `${message.file}: cannot fill in "${key}": ${problem}`,
        )
      }
    }
    return undefined
  }

  /** The locales whose messages count as a locale's own: itself, its parents and its `fallbacks`. */
  lookupOrder(locale: string): string[] {
    const own = withParents(locale)
    return [...own, ...own.flatMap((one) => this.#fallbacks.get(one) ?? []).flatMap(withParents)]
  }

  formatNumber(value: number | bigint | string, options?: Intl.NumberFormatOptions): string {
    return new Intl.NumberFormat(checked(this.locale), options).format(value as number)
  }

  formatDate(
    value: Date | number,
    options: Intl.DateTimeFormatOptions = { dateStyle: 'medium' },
  ): string {
    return new Intl.DateTimeFormat(checked(this.locale), {
      timeZone: this.#timeZone,
      ...options,
    }).format(value)
  }
}

markAbstract(Translator)

/** `Translator.t`, for the current app. */
export function t(key: string, values?: Values, locale?: string): string {
  return currentContainer().get(Translator).t(key, values, locale)
}
