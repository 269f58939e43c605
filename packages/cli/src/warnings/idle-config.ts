import { readFileSync } from 'node:fs'
import { basename, join, sep } from 'node:path'
import type { Application } from '@tenonjs/contracts'
import { isPlainObject, nearestName } from '@tenonjs/support'
import { sourceFiles } from '../build/source-files.js'

const LISTS = ['dependencies', 'listeners', 'commands', 'aspects', 'providers']
const LOADED_ANYWAY = /^config\/(autoload\/|(config|routes)\.[cm]?[jt]s$)|\.(d|test|spec)\.\w+$/

/** An app may have any section of its own, so only one that resembles a component's is suspect. */
export function misspeltSections({ config }: Application): string[] {
  const known = [...LISTS, ...Object.keys(config.get('configSchemas', {}))]
  return Object.entries(config.all()).flatMap(([section, value]) => {
    const source = config.explain(section).history[0]?.source
    if (known.includes(section) || !source?.startsWith('config/')) return []
    const nearest = nearestName(section, known)
    if (!nearest) return []
    const alike = LISTS.includes(nearest)
      ? Array.isArray(value)
      : isPlainObject(value) && Object.keys(value).some((key) => config.has(`${nearest}.${key}`))
    return alike || nearestName(section, [nearest], 1)
      ? `${source} sets "${section}", which no component reads. Did you mean "${nearest}"?`
      : []
  })
}

/** Files in `config/` that Tenon does not look for, and that no other source names. */
export function unloadedConfigFiles({ paths }: Application): string[] {
  const files = sourceFiles(paths).map((file) => file.replaceAll(sep, '/'))
  const suspects = files.filter((file) => file.startsWith('config/') && !LOADED_ANYWAY.test(file))
  if (suspects.length === 0) return []
  const texts = files.map((file) => ({ file, text: readFileSync(join(paths.base, file), 'utf8') }))
  return suspects
    .filter((suspect) => {
      const path = suspect.replace(/\.\w+$/, '')
      const names = [path, basename(suspect), basename(suspect).replace(/ts$/, 'js')]
      return !texts.some(
        ({ file, text }) => file !== suspect && names.some((name) => text.includes(name)),
      )
    })
    .map(
      (file) =>
        `nothing loads ${file}. Settings go in config/autoload/, and routes in config/routes.ts.`,
    )
}
