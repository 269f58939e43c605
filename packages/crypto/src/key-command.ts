import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { isDeepStrictEqual, parseEnv } from 'node:util'
import { TenonError, type CommandEntry } from '@tenonjs/contracts'
import { decodeText } from '@tenonjs/support'
import { writeFileAtomic } from '@tenonjs/support/internal'
import { AppKeys, generateKey, MIN_KEY_LENGTH } from './app-keys.js'

export const keyCommand: CommandEntry = {
  name: 'key:generate',
  description: 'Write a new APP_KEY to .env',
  options: {
    '--show': 'Print a new key, and write nothing',
    '--rotate': 'Replace the key, and keep the old one in APP_PREVIOUS_KEYS',
    '-f, --force': 'Replace the key, and lose what it encrypted',
  },
  boot: false,
  handle({ app, options, output }) {
    const key = generateKey()
    if (options.show) return output.line(key)

    const path = join(app.paths.base, '.env')
    const exists = existsSync(path)
    const text = exists ? decodeText(readFileSync(path), '.env') : ''
    const { APP_KEY: old = '', APP_PREVIOUS_KEYS: previous = '' } = variablesOf(text)
    const changes: Record<string, string> = { APP_KEY: key }
    // A short key was never accepted, so nothing depends on it.
    const inUse = old.length >= MIN_KEY_LENGTH
    if (inUse && options.rotate) changes.APP_PREVIOUS_KEYS = withPrevious(key, old, previous)
    else if (inUse && !options.force) {
      throw refused('.env already has an APP_KEY', 'Replace it with --rotate, which loses nothing.')
    }
    const mode = exists ? statSync(path).mode & 0o777 : 0o600
    writeFileAtomic(exists ? realpathSync(path) : path, withVariables(text, changes), mode)
    output.success(`Wrote ${Object.keys(changes).join(' and ')} to .env`)
    if ((app.config.get<string | undefined>('crypto.key') ?? '') !== old) {
      output.warn('The environment or the config also sets the key, and wins over .env.')
    }
  },
}

const variablesOf = (text: string): Record<string, string | undefined> => parseEnv(text)

function withPrevious(key: string, old: string, previous: string): string {
  if (old.includes(',') || old !== old.trim()) {
    const summary = 'APP_PREVIOUS_KEYS cannot hold a key with a comma, or with a space at an end'
    throw refused(summary, 'List the old key in crypto.previousKeys, then use --force.')
  }
  const keys = [old, ...previous.split(',').map((one) => one.trim())].filter(Boolean)
  new AppKeys(key, keys)
  return keys.join(',')
}

function withVariables(text: string, changes: Readonly<Record<string, string>>): string {
  const newline = text.includes('\r\n') ? '\r\n' : '\n'
  let result = text
  for (const [name, value] of Object.entries(changes)) {
    const quote = /^[\w,+/=:-]*$/.test(value) ? '' : value.includes("'") ? '`' : "'"
    const assignment = `${name}=${quote}${value}${quote}`
    const line = new RegExp(`^([ \\t]*(?:export[ \\t]+)?)${name}[ \\t]*=.*`, 'gm')
    if (line.test(result)) result = result.replace(line, (_, start: string) => start + assignment)
    else result += (result === '' || result.endsWith('\n') ? '' : newline) + assignment + newline
  }
  if (isDeepStrictEqual({ ...variablesOf(result) }, { ...variablesOf(text), ...changes })) {
    return result
  }
  const hint = 'Edit it yourself, with a key from `tenon key:generate --show`.'
  throw refused('.env cannot be edited without changing other variables', hint)
}

const refused = (summary: string, hint: string): TenonError =>
  new TenonError('TENON_GENERATE_REFUSED', summary, { hint })
