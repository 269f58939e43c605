import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join, relative, sep } from 'node:path'
import { messageOf, TenonError, WiringError } from '@tenonjs/contracts'
import { decodeText } from '@tenonjs/support'
import { canonicalLocale } from './locales.js'
import { parseMessage, type Message } from './message.js'

export interface LoadedMessage extends Message {
  readonly file: string
}

/** By locale, then by key. */
export type Languages = Map<string, Map<string, LoadedMessage>>

const MAX_FILE_BYTES = 16 * 1024 * 1024
const MAX_DEPTH = 16

function broken(file: string, problem: string, hint?: string): TenonError {
  return new TenonError('TENON_INVALID_TRANSLATION', `${file}: ${problem}`, { hint })
}

/** Reads `<locale>/<file>.json`, whose keys start with `<file>.`, and `<locale>.json`, whose keys stand alone. */
export function readLanguages(folder: string, timeZone: string): Languages {
  const languages: Languages = new Map()
  const problems: TenonError[] = []
  const entries = existsSync(folder)
    ? readdirSync(folder, { recursive: true, encoding: 'utf8' }).toSorted()
    : []
  for (const entry of entries) {
    const [tag, ...names] = entry.replace(/\.json$/i, '').split(sep)
    // Editors and macOS leave hidden files beside the real ones. Laravel keeps packages' in vendor/.
    if (
      !/\.json$/i.test(entry) ||
      tag === 'vendor' ||
      [tag!, ...names].some((name) => name.startsWith('.'))
    )
      continue
    const path = join(folder, entry)
    const file = relative(join(folder, '..'), path)
    try {
      const locale = canonicalLocale(tag)
      if (!locale)
        throw broken(file, `"${tag}" is no locale`, 'Use a tag such as en, pt-BR or zh_CN.')
      const messages = languages.get(locale) ?? new Map<string, LoadedMessage>()
      languages.set(locale, messages)
      for (const [key, text] of flatten(readJson(path, file), names, file)) {
        try {
          if (messages.has(key)) throw new Error(`it is in ${messages.get(key)!.file} too`)
          // Translation tools leave a message empty until it is translated.
          if (text !== '') messages.set(key, { ...parseMessage(text, timeZone), file })
        } catch (error) {
          problems.push(
            broken(
              file,
              `"${key}" is not valid: ${messageOf(error)}`,
              "For a plain brace, write '{'.",
            ),
          )
        }
      }
    } catch (error) {
      problems.push(error instanceof TenonError ? error : broken(file, messageOf(error)))
    }
  }
  if (problems.length > 0) throw problems.length === 1 ? problems[0]! : new WiringError(problems)
  return languages
}

function readJson(path: string, file: string): unknown {
  if (statSync(path).size > MAX_FILE_BYTES) throw broken(file, 'it is over 16 MB')
  const text = decodeText(readFileSync(path), file)
  try {
    return text.trim() === '' ? {} : JSON.parse(text)
  } catch (error) {
    const before = text.slice(0, Number(/position (\d+)/.exec(messageOf(error))?.[1] ?? 0))
    const key = [...before.matchAll(/"([^"\n]{1,200})"\s*:/g)].at(-1)?.[1]
    const place =
      before && ` at line ${before.split('\n').length}${key ? `, after the key "${key}"` : ''}`
    throw broken(file, `it is not JSON${place}: ${messageOf(error)}`)
  }
}

function* flatten(
  value: unknown,
  path: readonly string[],
  file: string,
  depth = 0,
): Generator<[key: string, text: string]> {
  const key = path.join('.')
  if (typeof value === 'string' && depth > 0) return yield [key, value]
  if (typeof value !== 'object' || value === null || depth === MAX_DEPTH)
    throw broken(
      file,
      depth === 0
        ? 'it must hold an object'
        : `"${key}" must be text, or an object up to ${MAX_DEPTH} deep`,
    )
  for (const [name, inner] of Object.entries(value))
    yield* flatten(inner, [...path, name], file, depth + 1)
}
