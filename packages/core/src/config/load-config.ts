import { existsSync } from 'node:fs'
import { join, relative } from 'node:path'
import {
  messageOf,
  TenonError,
  type AppPaths,
  type ComponentConfig,
  type ConfigProviderFunction,
} from '@tenonjs/contracts'
import { describeValue, isPlainObject, isPromiseLike, shape, type Shape } from '@tenonjs/support'
import { loadComponent, withBuiltIns, type Component } from '../discovery/component.js'
import { discoverComponents } from '../discovery/discover-components.js'
import type { Variables } from '../environment/dot-env.js'
import { AppModules } from '../modules/app-modules.js'
import { readText } from '../read-text.js'
import { keyIssues } from './check-config.js'
import { nest, type ConfigLayer } from './config-layer.js'
import { ConfigRepository } from './config-repository.js'

export interface AppOptions {
  /** The folder with the app's `package.json`. */
  readonly basePath: string | URL
  /** Merged last, over the app's own files. */
  readonly config?: ComponentConfig
  /** Loaded after the discovered ones. */
  readonly configProviders?: readonly ConfigProviderFunction[]
  /** With `false`, installed packages are not searched for components. */
  readonly discover?: boolean
  /** Variables for this app's `env()`, which win over the environment and `.env`. */
  readonly env?: Readonly<Record<string, string>>
}

/** The keys of `AppOptions`. `basePath` and `config` have checks of their own. */
export const appOptionKeys: Readonly<Record<keyof AppOptions, Shape>> = {
  basePath: shape.anything(),
  config: shape.anything(),
  configProviders: shape.list(shape.anything()),
  discover: shape.boolean(),
  env: shape.record(shape.string()),
}

/**
 * Merges the components' config, the app's files and `options.config`, in that order.
 * @param envReads The map in which `env()` records the variables that this app reads.
 */
export async function mergeConfig(
  paths: AppPaths,
  options: AppOptions,
  envReads: Variables,
): Promise<ConfigRepository> {
  assertBuilt(paths)
  const layers: ConfigLayer[] = []
  for (const component of components(paths, options)) layers.push(await loadComponent(component))

  const own = await loadConfigFiles(new AppModules(paths))
  own.push({
    source: 'createApp()',
    kind: 'override',
    root: paths.code,
    values: options.config ?? {},
  })
  for (const { source, values } of own) {
    const details = isPlainObject(values)
      ? keyIssues(values)
      : [`config must be an object, but is ${describeValue(values)}`]
    if (details.length > 0) {
      throw new TenonError('TENON_INVALID_CONFIG', `${source} sets invalid config`, { details })
    }
  }
  return new ConfigRepository([...layers, ...own], paths.code, envReads)
}

function components(paths: AppPaths, { discover, configProviders = [] }: AppOptions): Component[] {
  const found =
    discover === false ? { components: [], missing: [] } : discoverComponents(paths.base)
  if (found.missing.length > 0) {
    throw new TenonError(
      'TENON_PACKAGE_MISSING',
      `package.json depends on ${found.missing.join(', ')}, which is not installed`,
      { hint: 'Run `npm install`, or remove the dependency.' },
    )
  }
  const given = configProviders.map((provider, index) => ({
    name: `configProviders[${index}]`,
    root: paths.code,
    loadProvider: () => provider,
  }))
  return [...withBuiltIns(found.components), ...given]
}

function assertBuilt({ base, code }: AppPaths): void {
  const hasSources = ['app', 'config'].some((folder) => existsSync(join(base, folder)))
  if (existsSync(code) || !hasSources) return
  throw new TenonError('TENON_NOT_BUILT', `${code} does not exist`, { hint: 'Run `tenon build`.' })
}

/** Loads `config/config`, then `config/autoload/**` by name. */
async function loadConfigFiles(modules: AppModules): Promise<ConfigLayer[]> {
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
    // Joined by NUL, which sorts first, so that `a` comes before `a.b` and both before `a-b`.
    .toSorted((a, b) => (a.key.join('\0') < b.key.join('\0') ? -1 : 1))

  const files = main ? [{ file: main, key: [] }, ...autoloaded] : autoloaded
  const layers: ConfigLayer[] = []
  for (const { file, key } of files) {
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
    // Prevents an unhandled rejection, which would hide the error below.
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
