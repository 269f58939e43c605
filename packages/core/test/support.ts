import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { createApp } from '@tenonjs/core'
import { onTestFinished } from 'vitest'

/** Boots an app from files, and closes it when the test ends. */
export async function boot(files = {}, options = {}) {
  return open(tempApp(files).path, options)
}

export async function open(basePath, options = {}) {
  const app = await createApp({ basePath, ...options })
  onTestFinished(() => app.close().catch(() => {}))
  return app
}

/** The files of an installed component whose ConfigProvider returns the expression `config`. */
export function component(name, config = '{}', manifest = {}, folder = `node_modules/${name}`) {
  return {
    [`${folder}/package.json`]: {
      name,
      type: 'module',
      tenon: { config: './provider.js' },
      ...manifest,
    },
    [`${folder}/provider.js`]: `export const ConfigProvider = () => (${config})`,
  }
}

export const depending = (...names) => Object.fromEntries(names.map((name) => [name, '*']))

export const manifest = (names, more = {}) => ({
  'package.json': { type: 'module', dependencies: depending(...names), ...more },
})
