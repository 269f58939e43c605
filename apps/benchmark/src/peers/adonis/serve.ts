import 'reflect-metadata'
import type { Server } from '@adonisjs/core/http'
import { IgnitorFactory } from '@adonisjs/core/factories'
import type { ApplicationService } from '@adonisjs/core/types'

type Providers = readonly (() => Promise<unknown>)[]

/** Serves as AdonisJS's API starter kit does, with its settings given in code. */
export async function serve(
  start: (server: Server, app: ApplicationService) => void,
  { providers = [], config = {} }: { providers?: Providers; config?: object } = {},
): Promise<void> {
  const ignitor = new IgnitorFactory()
    .withCoreProviders()
    .withCoreConfig()
    .merge({
      config,
      rcFileContents: {
        providers: [() => import('@adonisjs/core/providers/vinejs_provider'), ...providers],
      },
    })
    .create(new URL('.', import.meta.url))
  ignitor.tap((app) =>
    app.starting(async () => {
      const server = await app.container.make('server')
      server.getRouter().use([() => import('@adonisjs/core/bodyparser_middleware')])
      start(server, app)
    }),
  )
  await ignitor.httpServer().start()
}
