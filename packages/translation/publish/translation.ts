import { env } from '@tenonjs/core'
import type { TranslationConfig } from '@tenonjs/translation'

export default {
  // Holds <locale>/<file>.json.
  path: 'lang',
  // Where nothing sets another, and where a missing message is looked for.
  locale: env('APP_LOCALE', 'en'),
  // For dates in messages.
  timezone: 'UTC',
  // A visitor's choice, which comes before Accept-Language.
  cookie: 'locale',
  // A rule of your own comes before both.
  // resolve: (request) => request.query('lang'),
} satisfies TranslationConfig
