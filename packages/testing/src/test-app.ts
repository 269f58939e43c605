import { build } from '@tenonjs/cli'
import { append, createApp, type AppOptions } from '@tenonjs/core'
import {
  TenonError,
  type Application,
  type Binding,
  type Config,
  type ServiceContainer,
} from '@tenonjs/contracts'
import { appOptionKeys } from '@tenonjs/core/internal'
import { assertShape, shape } from '@tenonjs/support'
import { testVariables } from './test-variables.js'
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
  const twin = findTwin(dependencies, application)
  if (!twin) return new TestApp(application)
  await application.close()
  throw new TenonError(
    'TENON_TEST_CLASS_MISMATCH',
    `the test's ${twin} is not the class that the app loaded`,
    {
      hint: "Add tenon() from '@tenonjs/testing/vitest' to the plugins in vitest.config.ts, or import the class from dist/.",
    },
  )
}

/** A test that compiles `app/x.ts` itself holds a second class, and overriding it changes nothing. */
function findTwin(
  bindings: readonly Binding[],
  { classes, container }: Application,
): string | undefined {
  const needed = new Set(container.bindings().flatMap(({ dependencies }) => dependencies))
  for (const { provide } of bindings) {
    if (typeof provide !== 'function' || needed.has(provide)) continue
    const namesakes = classes.filter(({ target }) => target.name === provide.name)
    if (namesakes.length > 0 && !namesakes.some(({ target }) => target === provide))
      return provide.name
  }
  return undefined
}
