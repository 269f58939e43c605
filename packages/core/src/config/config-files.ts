import { relative } from 'node:path'
import { messageOf, TenonError } from '@tenonjs/contracts'
import { describeValue, isPlainObject, isPromiseLike } from '@tenonjs/support'
import type { AppModules } from '../modules/app-modules.js'
import { readText } from '../read-text.js'
import { nest, type ConfigLayer } from './config-layer.js'

/** Loads `config/config`, then `config/autoload/**` by name. */
export async function loadConfigFiles(modules: AppModules): Promise<ConfigLayer[]> {
  const main = modules.find('config/config')
  const folder = modules.resolve('config/autoload')
  const autoloaded = modules
    .list(folder, /\.json$/)
    .map((file) => ({
      file,
      key: relative(folder, file)
        .split(/[\\/.]/)
        .slice(0, -1),
    }))
    // Joined by the lowest character, so that `a` comes before `a.b` and both before `a-b`.
    .toSorted((a, b) => (a.key.join('\0') < b.key.join('\0') ? -1 : 1))

  const layers: ConfigLayer[] = []
  for (const { file, key } of [...(main ? [{ file: main, key: [] }] : []), ...autoloaded]) {
    const source = modules.name(file)
    const value = file.endsWith('.json') ? readJson(file, source) : await readExport(file, modules)
    if (key.length === 0 && !isPlainObject(value)) {
      throw invalidFile(source, `It must export an object, but exports ${describeValue(value)}.`)
    }
    layers.push({ source, kind: 'file', root: modules.resolve('.'), values: nest(key, value) })
  }
  return layers
}

async function readExport(file: string, modules: AppModules): Promise<unknown> {
  const { default: value } = await modules.importCurrent(file)
  if (value === undefined) {
    throw invalidFile(modules.name(file), 'It has no default export. Write `export default { … }`.')
  }
  if (isPromiseLike(value)) {
    // The error below is the one to report, whatever becomes of the promise.
    value.then(undefined, () => {})
    throw invalidFile(modules.name(file), 'It exports a promise. Write `export default await …`.')
  }
  return value
}

function readJson(file: string, source: string): unknown {
  try {
    return JSON.parse(readText(file))
  } catch (cause) {
    throw invalidFile(source, messageOf(cause), cause)
  }
}

function invalidFile(source: string, reason: string, cause?: unknown): TenonError {
  return new TenonError('TENON_LOAD_FAILED', `cannot load ${source}`, { details: [reason], cause })
}
