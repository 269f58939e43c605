import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { CommandEntry } from '@tenonjs/contracts'
import type { LoadedMessage } from './language-files.js'
import { withParents } from './locales.js'
import { LANGUAGES, Translator } from './translator.js'

/** A call such as `t('file.key'` or `it.t("file.key"`. */
const CALL = /\bt\(\s*(['"])([\w-]+(?:\.[\w-]+)+)\1\s*[,)]/g

const listOf = ({ placeholders }: LoadedMessage): string =>
  [...placeholders].toSorted().join(', ') || 'none'

function languageProblems(translator: Translator): string[] {
  const languages = translator[LANGUAGES]
  const reference = new Map(
    withParents(translator.fallbackLocale)
      .toReversed()
      .flatMap((one) => [...(languages.get(one) ?? [])]),
  )
  const problems: string[] = []
  for (const [locale, messages] of languages) {
    const own = translator.lookupOrder(locale)
    for (const key of reference.keys())
      if (!own.some((one) => languages.get(one)?.has(key)))
        problems.push(`${locale} lacks "${key}"`)
    for (const [key, message] of messages) {
      const original = reference.get(key)
      if (message.hasQuotedPlaceholder)
        problems.push(
          `${message.file}: in "${key}", an apostrophe turns a placeholder into text. Write ’ or two apostrophes`,
        )
      else if (original && listOf(original) !== listOf(message))
        problems.push(
          `${message.file}: "${key}" has the placeholders ${listOf(message)}, and ${original.file} has ${listOf(original)}`,
        )
    }
  }
  return problems
}

function unknownKeys(translator: Translator, base: string): string[] {
  const known = withParents(translator.fallbackLocale).map((one) => translator[LANGUAGES].get(one))
  return ['app', 'config', 'routes', 'views']
    .filter((folder) => existsSync(join(base, folder)))
    .flatMap((folder) =>
      readdirSync(join(base, folder), { recursive: true, encoding: 'utf8' }).map((file) =>
        join(folder, file),
      ),
    )
    .filter((file) => /\.([cm]?[jt]s|eta)$/.test(file))
    .flatMap((file) =>
      [...readFileSync(join(base, file), 'utf8').matchAll(CALL)]
        .filter(([, , key]) => !known.some((messages) => messages?.has(key!)))
        .map(([, , key]) => `${file} uses "${key}", which ${translator.fallbackLocale} lacks`),
    )
}

export const checkCommand: CommandEntry = {
  name: 'lang:check',
  description: 'Find missing messages, and placeholders that differ between languages',
  boot: false,
  handle({ app, output }) {
    const translator = app.container.get(Translator)
    const problems = [
      ...new Set([...languageProblems(translator), ...unknownKeys(translator, app.paths.base)]),
    ]
    for (const problem of problems) output.error(problem)
    if (problems.length === 0) output.success(`No problems in ${translator.locales.join(', ')}.`)
    return problems.length > 0 ? 1 : 0
  },
}
