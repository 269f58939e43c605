import type { Container } from '@tenonjs/container'
import { sanitizeError, type Application } from '@tenonjs/contracts'
import { AppRecipe } from '@tenonjs/contracts/internal'
import { assertShape, isPlainObject, shape } from '@tenonjs/support'
import { checkConfig } from './config/check-config.js'
import type { ConfigRepository } from './config/config-repository.js'
import { appOptionKeys, mergeConfig, type AppOptions } from './config/load-config.js'
import { runAsApp, type AppEnvironment } from './environment/current-app.js'
import { readDotEnv } from './environment/dot-env.js'
import { Kernel } from './lifecycle/kernel.js'
import { resolvePaths } from './modules/app-modules.js'

type Host = Pick<AppEnvironment, 'ownsProcess'>

/** Loads an app's components, config and code, checks its wiring and boots it. Opens no port. */
export async function createApp(
  options: AppOptions,
): Promise<Application & { readonly container: Container }> {
  const kernel = await loadApp(options)
  await closeOnFailure(kernel, kernel.boot())
  return kernel
}

/** Loads an app as far as its service providers' `register()`. */
export async function loadApp(options: AppOptions, host?: Host): Promise<Kernel> {
  return (await readApp(options, host)).load()
}

/** An app of which only the config has been read. */
export interface ReadApp {
  readonly config: ConfigRepository
  /** Checks the config, scans the classes and registers the service providers. */
  load(): Promise<Kernel>
}

/** Merges an app's config without checking its sections or importing its classes. */
export async function readApp(options: AppOptions, host?: Host): Promise<ReadApp> {
  assertShape(shape.object(appOptionKeys), options, 'createApp() options')
  const paths = resolvePaths(options.basePath)
  const environment = {
    variables: readDotEnv(paths.base),
    overrides: options.env,
    reads: new Map<string, string>(),
    ...host,
  }
  const config = await runAsApp(environment, () => mergeConfig(paths, options, environment.reads))
  return {
    config,
    async load() {
      await checkConfig(config)
      const kernel = new Kernel(paths, config, environment)
      kernel.container.singleton(AppRecipe, () => recipeOf(paths.base, options))
      await closeOnFailure(kernel, kernel.load())
      return kernel
    },
  }
}

function recipeOf(basePath: string, { config, discover, env }: AppOptions): AppRecipe {
  const options = { basePath, config: plainData(config), discover, env }
  return { module: new URL('./internal.js', import.meta.url).href, options }
}

/** A copy for another thread. It drops classes, functions, instances, and lists that hold one. */
function plainData(value: unknown): unknown {
  if (Object(value) !== value) return typeof value === 'symbol' ? undefined : value
  if (Array.isArray(value)) return value.every(isData) ? [...(value as unknown[])] : undefined
  if (!isPlainObject(value)) return undefined
  const entries = Object.entries(value).map(([key, item]) => [key, plainData(item)])
  return Object.fromEntries(entries.filter(([, item]) => item !== undefined))
}

function isData(value: unknown): boolean {
  if (Object(value) !== value) return typeof value !== 'symbol'
  return (Array.isArray(value) || isPlainObject(value)) && Object.values(value).every(isData)
}

/** Boots the app that an `AppRecipe` describes, in the thread that received it. */
export async function bootFromRecipe(
  options: AppOptions,
  relay: (channel: string, json: string) => void,
): Promise<Application> {
  const kernel = await loadApp(options)
  kernel.workerBus.relay = relay
  await closeOnFailure(kernel, kernel.boot())
  return kernel
}

async function closeOnFailure(kernel: Kernel, step: Promise<void>): Promise<void> {
  try {
    await step
  } catch (error) {
    await kernel.close().catch((failure) => process.emitWarning(sanitizeError(failure)))
    throw error
  }
}
