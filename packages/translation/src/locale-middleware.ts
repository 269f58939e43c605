import { acceptedLanguages } from './locales.js'
import { Translator } from './translator.js'

/** The part of an `HttpRequest` that a rule for the locale is likely to need. */
export interface LocaleRequest {
  readonly host: string
  readonly pathname: string
  readonly params: Readonly<Record<string, string | undefined>>
  header(name: string): string | undefined
  cookie(name: string): string | undefined
  query(path: string): unknown
}

export interface NegotiationOptions {
  /** The cookie that holds a visitor's choice, or `false`. Default `'locale'`. */
  readonly cookie?: string | false
  /** Comes first. What it returns counts only if the app has that locale. */
  resolve?(request: LocaleRequest): unknown
}

interface Response {
  withAddedHeader(name: string, value: string): this
}

/** Sets each request's locale: by the app's own rule, else a cookie, else `Accept-Language`. */
export class LocaleMiddleware {
  static readonly inject = [Translator, { config: 'translation' }]
  readonly #translator: Translator
  readonly #options: NegotiationOptions

  constructor(translator: Translator, options: NegotiationOptions) {
    this.#translator = translator
    this.#options = options
  }

  async process<Request extends LocaleRequest, Answer extends Response>(
    request: Request,
    next: (request: Request) => Promise<Answer>,
  ): Promise<Answer> {
    const translator = this.#translator
    const { cookie } = this.#options
    const own: unknown = this.#options.resolve && (await this.#options.resolve(request))
    const tags = [
      own,
      cookie && request.cookie(cookie),
      ...acceptedLanguages(request.header('accept-language') ?? ''),
    ]
    translator.setLocale(translator.negotiate(tags) ?? translator.defaultLocale)
    const response = await next(request)
    return translator.locales.length > 1
      ? response.withAddedHeader('vary', cookie ? 'Accept-Language, Cookie' : 'Accept-Language')
      : response
  }
}
