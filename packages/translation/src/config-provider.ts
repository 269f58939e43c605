import { resolve } from 'node:path'
import { currentContainer } from '@tenonjs/context'
import {
  Application,
  MessageTranslator,
  ServiceProvider,
  TenonError,
  type ComponentConfig,
  type ServiceContainer,
} from '@tenonjs/contracts'
import { env, shape } from '@tenonjs/support'
import { checkCommand } from './check-command.js'
import { LocaleMiddleware, type NegotiationOptions } from './locale-middleware.js'
import { t, Translator, TRANSLATOR_KEYS, type TranslatorOptions } from './translator.js'
import { translateZod } from './zod-messages.js'

/** The `translation` config section. */
export interface TranslationConfig extends TranslatorOptions, NegotiationOptions {}

function createTranslator(container: ServiceContainer): Translator {
  const { config, paths } = container.get(Application)
  const {
    path = 'lang',
    locale,
    fallbackLocale,
    fallbacks,
    timezone,
  } = config.get<TranslationConfig>('translation')
  return new Translator({
    path: resolve(paths.base, path),
    locale,
    fallbackLocale,
    fallbacks,
    timezone,
  })
}

class TranslationProvider extends ServiceProvider {
  check(): TenonError[] {
    try {
      this.container.get(Translator)
      return []
    } catch (error) {
      if (error instanceof TenonError) return [error]
      throw error
    }
  }

  boot(): Promise<void> {
    return translateZod(this.app.paths.base)
  }
}

const translator = (): Translator => currentContainer().get(Translator)

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [
      { provide: Translator, useFactory: createTranslator },
      { provide: MessageTranslator, useExisting: Translator },
    ],
    providers: [TranslationProvider],
    commands: [checkCommand],
    middlewares: { aliases: { locale: LocaleMiddleware }, global: { http: ['locale'] } },
    view: {
      shared: {
        t,
        locale: () => translator().locale,
        formatNumber: (...args: Parameters<Translator['formatNumber']>) =>
          translator().formatNumber(...args),
        formatDate: (...args: Parameters<Translator['formatDate']>) =>
          translator().formatDate(...args),
      },
    },
    translation: {
      path: 'lang',
      locale: env('APP_LOCALE', 'en'),
      timezone: 'UTC',
      cookie: 'locale',
    } satisfies TranslationConfig,
    configSchemas: {
      translation: shape.object({
        ...TRANSLATOR_KEYS,
        cookie: shape.union(shape.string(), shape.oneOf(false)),
        resolve: shape.function(),
      }),
    },
    publish: [
      {
        id: 'config',
        description: 'Locales and language files',
        source: new URL('../publish/translation.ts', import.meta.url),
        destination: 'config/autoload/translation.ts',
      },
    ],
  }
}
