export { ConfigProvider, type TranslationConfig } from './config-provider.js'
export type { LocaleRequest } from './locale-middleware.js'
export { t, Translator, type TranslatorOptions } from './translator.js'
