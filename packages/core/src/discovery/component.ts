import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { ConfigProvider as containerProvider } from '@tenonjs/container'
import {
  messageOf,
  TenonError,
  type ConfigProviderFunction,
  type PublishEntry,
} from '@tenonjs/contracts'
import { ConfigProvider as eventsProvider } from '@tenonjs/events'
import { describeValue, isClass, isPlainObject, withDeadline } from '@tenonjs/support'
import { ConfigProvider as coreProvider } from '../config-provider.js'
import { keyIssues } from '../config/check-config.js'
import { resolveLocation, type ConfigLayer } from '../config/config-layer.js'
import { runAsApp } from '../environment/current-app.js'
import { discoverComponents, type InstalledComponent } from './discover-components.js'

const PROVIDER_TIMEOUT_MS = 30_000

/** A package or a function that contributes a layer of config. */
export interface Component {
  readonly name: string
  /** The folder that its relative paths start from. */
  readonly root: string
  /** Gives its `ConfigProvider` function, not yet checked or called. */
  loadProvider(): unknown
}

/** The components that core itself needs, then the installed ones. */
export function withBuiltIns(installed: readonly InstalledComponent[]): Component[] {
  const root = fileURLToPath(new URL('../..', import.meta.url))
  const builtIn: Component[] = [
    { name: '@tenonjs/container', root, loadProvider: () => containerProvider },
    { name: '@tenonjs/events', root, loadProvider: () => eventsProvider },
    { name: '@tenonjs/core', root, loadProvider: () => coreProvider },
  ]
  const others = installed.filter(({ name }) => !builtIn.some((own) => own.name === name))
  return [...builtIn, ...others.map((one) => ({ ...one, loadProvider: () => importProvider(one) }))]
}

async function importProvider({ root, entry }: InstalledComponent): Promise<unknown> {
  if (typeof entry !== 'string') {
    throw new Error(
      `"tenon.config" in its package.json must be a path, but is ${describeValue(entry)}.`,
    )
  }
  const file = resolve(root, entry)
  if (!existsSync(file)) {
    throw new Error(`Its package.json names ${entry}, which does not exist. Is the package built?`)
  }
  const module = (await import(pathToFileURL(file).href)) as {
    ConfigProvider?: unknown
    default?: { ConfigProvider?: unknown }
  }
  const provider = module.ConfigProvider ?? module.default?.ConfigProvider
  if (provider === undefined) throw new Error(`${entry} exports no ConfigProvider function.`)
  return provider
}

/** Calls a component's `ConfigProvider` and checks the shape of what it returns. */
export async function loadComponent(component: Component): Promise<ConfigLayer> {
  const { name, root } = component
  const fail = (details: string[], cause?: unknown): TenonError =>
    new TenonError('TENON_INVALID_COMPONENT', `cannot load the ConfigProvider of ${name}`, {
      details,
      // A wrong variable is the app's mistake, and its own error says what to do.
      hint:
        cause instanceof TenonError
          ? undefined
          : 'Mend the component, or list it under "tenon": { "dontDiscover": [] } in package.json.',
      cause,
    })
  const call = async (): Promise<unknown> => {
    const provider = await component.loadProvider()
    if (typeof provider !== 'function' || isClass(provider)) {
      throw new Error(`ConfigProvider must be a function, but is ${describeValue(provider)}.`)
    }
    return (provider as ConfigProviderFunction)()
  }

  let values: unknown
  try {
    values = await withDeadline(
      call(),
      PROVIDER_TIMEOUT_MS,
      () => new Error('It gave no answer in 30s.'),
    )
  } catch (cause) {
    throw fail([messageOf(cause)], cause)
  }
  if (!isPlainObject(values))
    throw fail([`It must return an object, but returned ${describeValue(values)}.`])
  const issues = keyIssues(values)
  if (issues.length > 0) throw fail(issues)
  return { source: name, kind: 'component', root, values }
}

export interface Publisher {
  readonly name: string
  /** Calls the component's `ConfigProvider`. Each `source` comes back as an absolute path. */
  entries(): Promise<(PublishEntry & { readonly source: string })[]>
}

/** What each component can publish. None of the app's code, config or `.env` is read. */
export function findPublishers(basePath: string): Publisher[] {
  return withBuiltIns(discoverComponents(basePath).components).map((component) => ({
    name: component.name,
    async entries() {
      const noSettings = { variables: new Map<string, string>(), isolated: true }
      const { values, root } = await runAsApp(noSettings, () => loadComponent(component))
      const entries = (values.publish ?? []) as PublishEntry[]
      return entries.map((entry) => ({ ...entry, source: resolveLocation(entry.source, root) }))
    },
  }))
}
