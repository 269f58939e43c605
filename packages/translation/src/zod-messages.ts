import { createRequire } from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Context } from '@tenonjs/context'
import { withParents } from './locales.js'
import { Translator } from './translator.js'

type ErrorMap = (issue: {
  readonly code: string
  readonly path?: readonly PropertyKey[]
}) => unknown

interface Zod {
  config(settings?: object): { customError?: ErrorMap }
  readonly locales: Readonly<Record<string, (() => { localeError: ErrorMap }) | undefined>>
}

const installed = new WeakSet<object>()

/**
 * Makes the app's zod, if it has one, word its messages in the context's locale: as the app's
 * `validation.<code>` says, or else as zod's own language does. A schema's own message still wins.
 */
export async function translateZod(basePath: string): Promise<void> {
  let file: string
  try {
    file = createRequire(join(basePath, 'package.json')).resolve('zod/v4/core')
  } catch {
    return
  }
  // The ES module beside it is the copy that an app's own import gives.
  const zod = (await import(pathToFileURL(file.replace(/\.cjs$/, '.js')).href)) as Zod
  const previous = zod.config().customError
  if (previous && installed.has(previous)) return
  const maps = new Map<string, ErrorMap | undefined>()
  const customError: ErrorMap = (issue) => {
    const container = Context.current()?.container
    const own = previous?.(issue)
    if (own != null || !container?.has(Translator)) return own
    const translator = container.get(Translator)
    const name = withParents(translator.locale)
      .flatMap((one) =>
        [one, new Intl.Locale(one).maximize()].map((tag) =>
          typeof tag === 'string' ? tag : `${tag.language}${tag.region}`,
        ),
      )
      .map((one) => one.replace('-', ''))
      .find((one) => Object.hasOwn(zod.locales, one))
    if (name && !maps.has(name)) maps.set(name, zod.locales[name]!().localeError)
    const field = issue.path?.map(String).join('.') ?? ''
    return (
      translator.find(`validation.${issue.code}`, { ...issue, field }) ??
      (name && maps.get(name)?.(issue))
    )
  }
  installed.add(customError)
  zod.config({ customError })
}
