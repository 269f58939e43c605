import { build } from '@tenonjs/cli'
import {
  TenonError,
  type Application,
  type Binding,
  type Config,
  type ServiceContainer,
} from '@tenonjs/contracts'
import { append, createApp, type AppOptions } from '@tenonjs/core'
import { appOptionKeys, readDotEnv, resolvePaths } from '@tenonjs/core/internal'
import { assertShape, shape } from '@tenonjs/support'
import { TestClient, type ClientOptions } from './test-client.js'

export interface TestAppOptions extends Omit<AppOptions, 'basePath'> {
  /** Default: the vitest project's folder, or else the working directory. */
  readonly basePath?: string | URL
  /** These win over the app's own bindings, those of its service providers included. */
  readonly bindings?: readonly Binding[]
}

const OPTIONS = shape.object({ ...appOptionKeys, bindings: shape.list(shape.anything()) })

/** A booted app, and its first visitor. */
export class TestApp extends TestClient {
  readonly application: Application
  readonly container: ServiceContainer
  readonly config: Config

  constructor(application: Application) {
    super(application.container)
    this.application = application
    this.container = application.container
    this.config = application.config
  }

  /** Another visitor, with cookies of its own. */
  client(options?: ClientOptions): TestClient {
    return new TestClient(this.container, options)
  }

  close(): Promise<void> {
    return this.application.close()
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }
}

/** Builds the app if it is stale, and boots it with its state in memory and a quiet log. */
export async function createTestApp(options: TestAppOptions = {}): Promise<TestApp> {
  assertShape(OPTIONS, options, 'createTestApp() options')
  const { TENON_TEST_APP = process.cwd() } = process.env
  const { basePath = TENON_TEST_APP, bindings = [], config = {}, env, ...rest } = options
  await build(basePath)
  const dependencies = [...(config.dependencies ?? []), ...bindings]
  const application = await createApp({
    ...rest,
    basePath,
    config: bindings.length > 0 ? { ...config, dependencies: append(dependencies) } : config,
    env: { ...testVariables(basePath), ...env },
  })
  const duplicate = findDuplicateClass(dependencies, application)
  if (!duplicate) return new TestApp(application)
  await application.close()
  const summary = `the test's ${duplicate} is not the class that the app loaded`
  throw new TenonError('TENON_TEST_CLASS_MISMATCH', summary, {
    hint: "Add tenon() from '@tenonjs/testing/vitest' to the plugins in vitest.config.ts, or import the class from dist/.",
  })
}

/** A test that compiles `app/x.ts` itself gets a second copy of the class, whose binding is unused. */
function findDuplicateClass(
  bindings: readonly Binding[],
  { classes, container }: Application,
): string | undefined {
  const needed = new Set(container.bindings().flatMap(({ dependencies }) => dependencies))
  for (const { provide } of bindings) {
    if (typeof provide !== 'function' || needed.has(provide)) continue
    const sameName = classes.filter(({ target }) => target.name === provide.name)
    if (sameName.length > 0 && !sameName.some(({ target }) => target === provide))
      return provide.name
  }
  return undefined
}

/** Overrides for `.env`, so that tests never touch the developer's own data. */
const IN_MEMORY = {
  DATABASE_URL: 'sqlite::memory:',
  CACHE_DRIVER: 'memory',
  SESSION_DRIVER: 'memory',
  THROTTLE_DRIVER: 'memory',
  MAIL_DRIVER: 'memory',
  FILESYSTEM_DRIVER: 'memory',
  QUEUE_DRIVER: 'database',
  LOG_LEVEL: 'warn',
}

/** The variables that win over `.env` in a test. The real environment wins over them. */
function testVariables(basePath: string | URL): Record<string, string> {
  const fromFile = readDotEnv(resolvePaths(basePath).base, '.env.test')
  const all = [...Object.entries(IN_MEMORY), ...fromFile]
  return Object.fromEntries(all.filter(([name]) => process.env[name] === undefined))
}
