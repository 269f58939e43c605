import { EntryPoints } from '@tenonjs/context'
import {
  BeforeShutdown,
  EventDispatcher,
  Logger,
  Server,
  ServiceProvider,
  type ComponentConfig,
} from '@tenonjs/contracts'
import { config as rxjs } from 'rxjs'
import { hasComponent } from '@tenonjs/support/component'
import { ADD_ROUTE, END, Streams } from './streams.js'

class RxProvider extends ServiceProvider {
  async register(): Promise<void> {
    const { container } = this
    const streams = container.get(Streams)
    if (hasComponent(this.config, 'server')) {
      const { HttpRouter } = await import('@tenonjs/http-server')
      streams[ADD_ROUTE] = (method, path, handler, middleware) =>
        container.get(HttpRouter).addRoute(method, path, handler, { middleware })
    }
    // RxJS would throw a subscriber's error from a timer, and that ends the process.
    const report = (error: unknown): void =>
      container.get(Logger).error('A subscriber failed', { error })
    rxjs.onUnhandledError ??= report

    const end = async (): Promise<void> => {
      // Requests that are still being answered may emit. The app reports it if the server fails to stop.
      if (container.isResolved(Server))
        await container
          .get(Server)
          .stop()
          .catch(() => {})
      await streams[END]()
      // RxJS reports an error on a timer, so the last ones are still to come.
      await new Promise((resolve) => setTimeout(resolve))
      if (rxjs.onUnhandledError === report) rxjs.onUnhandledError = null
    }
    const listener = (): void =>
      void container.get(EntryPoints).run({ kind: 'shutdown', name: 'rx' }, end)
    container
      .get(EventDispatcher)
      .listen(BeforeShutdown, listener, { name: 'Streams', priority: -1000 })
  }
}

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [{ provide: Streams, useFactory: (container) => new Streams(container) }],
    providers: [RxProvider],
  }
}
