import { existsSync } from 'node:fs'
import { join } from 'node:path'
import {
  TenonError,
  type AppPaths,
  type ComponentConfig,
  type ConfigProviderFunction,
} from '@tenonjs/contracts'
import { describeValue, isPlainObject, shape, type Shape } from '@tenonjs/support'
import { loadComponent, withBuiltIns, type Component } from '../discovery/component.js'
import { discoverComponents } from '../discovery/discover-components.js'
import { currentApp } from '../environment/current-app.js'
import { AppModules } from '../modules/app-modules.js'
import { loadConfigFiles } from './config-files.js'
import type { ConfigLayer } from './config-layer.js'
import { ConfigRepository } from './config-repository.js'
import { registryIssues } from './registry-shapes.js'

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

/** Merges the components' config, the app's files and `options.config`, in that order. */
export async function mergeConfig(paths: AppPaths, options: AppOptions): Promise<ConfigRepository> {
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
      ? registryIssues(values)
      : [`config must be an object, but is ${describeValue(values)}`]
    if (details.length > 0) {
      throw new TenonError('TENON_INVALID_CONFIG', `${source} sets invalid config`, { details })
    }
  }
  return new ConfigRepository([...layers, ...own], paths.code, currentApp()?.reads)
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
    provider: () => provider,
  }))
  return [...withBuiltIns(found.components), ...given]
}

function assertBuilt({ base, code }: AppPaths): void {
  const hasSources = ['app', 'config'].some((folder) => existsSync(join(base, folder)))
  if (existsSync(code) || !hasSources) return
  throw new TenonError('TENON_NOT_BUILT', `${code} does not exist`, { hint: 'Run `tenon build`.' })
}
