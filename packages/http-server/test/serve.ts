import { tempApp, type Files } from '@tenonjs-internal/test-support/temp-app'
import { Logger, TenonError, WiringError, type LogFields } from '@tenonjs/contracts'
import { createApp } from '@tenonjs/core'
import type { HttpRouter } from '@tenonjs/http-server'
import { onTestFinished } from 'vitest'

export interface Setup {
  /** Becomes the default export of config/routes.js. */
  routes?: (router: HttpRouter) => unknown
  /** Classes to export, by the app file that exports them. */
  classes?: Record<string, object[]> | object[]
  files?: Files
  config?: Record<string, any>
  packages?: string[]
}

const shared = globalThis as unknown as { testExports: unknown[] }

/** Lets a temporary app's file export a value of the test's own. */
function reference(value: unknown) {
  return `globalThis.testExports[${(shared.testExports ??= []).push(value) - 1}]`
}

function recordingLogger() {
  const lines: { level: string; message: string; fields: LogFields }[] = []
  const logger: any = { isEnabled: () => true, child: () => logger }
  for (const level of ['trace', 'debug', 'info', 'warn', 'error', 'fatal']) {
    logger[level] = (message: string, fields = {}) => lines.push({ level, message, fields })
  }
  return { logger, lines }
}

export async function boot({ routes, classes = [], files, config = {}, packages = [] }: Setup) {
  const byFile = Array.isArray(classes) ? { 'app/controllers/all.js': classes } : classes
  const modules = Object.entries(byFile).map(([file, list]) => [
    file,
    list.map((value, i) => `export const C${1000 + i} = ${reference(value)}`).join('\n'),
  ])
  if (routes) modules.push(['config/routes.js', `export default ${reference(routes)}`])
  const folder = tempApp(
    { ...Object.fromEntries(modules), ...files },
    { packages: ['http-server', ...packages] },
  )
  const { logger, lines } = recordingLogger()
  const app = await createApp({
    basePath: folder.path,
    config: {
      ...config,
      server: { ...config.server, servers: { http: { port: 0 }, ...config.server?.servers } },
      dependencies: [{ provide: Logger, useValue: logger }, ...(config.dependencies ?? [])],
    },
  })
  onTestFinished(() => app.close())
  return { app, logged: (level = 'error') => lines.filter((line) => line.level === level) }
}

export async function serve(setup: Setup) {
  const booted = await boot(setup)
  const addresses = await booted.app.start()
  const send = (path: string, init: RequestInit = {}, server = 'http') =>
    fetch(addresses.find(({ name }) => name === server)!.url + path, {
      redirect: 'manual',
      ...init,
    })
  return {
    ...booted,
    send,
    text: async (...args: Parameters<typeof send>) => (await send(...args)).text(),
    json: async (...args: Parameters<typeof send>): Promise<any> => (await send(...args)).json(),
    status: async (...args: Parameters<typeof send>) => (await send(...args)).status,
  }
}

/** The problems that stop the boot. */
export async function problemsOf(setup: Setup) {
  const error: unknown = await boot(setup).then(
    () => new Error('The app booted.'),
    (failure: unknown) => failure,
  )
  if (!(error instanceof TenonError)) throw error
  return error instanceof WiringError ? error.problems : [error]
}

export const postJson = (body: unknown): RequestInit => ({
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(body),
})
