import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { ConfigProvider, type CacheConfig } from '@tenonjs/cache'
import type { Class, ConfigProviderFunction } from '@tenonjs/contracts'
import { createApp } from '@tenonjs/core'
import { onTestFinished } from 'vitest'

interface Setup {
  cache?: CacheConfig
  services?: Class[]
  components?: ConfigProviderFunction[]
  [section: string]: unknown
}

/** Boots an app with the cache component, and collects what it logs. */
export async function boot({ services = [], components = [], ...config }: Setup = {}) {
  const logs: string[] = []
  const app = await createApp({
    basePath: tempApp().path,
    discover: false,
    configProviders: [ConfigProvider, ...components],
    config: {
      logger: { format: 'json', destination: { write: (line: string) => logs.push(line) } },
      dependencies: services.map((service) => ({ provide: service, useClass: service })),
      ...config,
    },
  })
  onTestFinished(() => app.close())
  return { app, logs, get: app.container.get.bind(app.container) }
}
