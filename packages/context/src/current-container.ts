import { TenonError, type ServiceContainer } from '@tenonjs/contracts'
import { Context } from './context.js'

let containerSource = (): ServiceContainer => {
  throw noApplication(0)
}

/**
 * The current application's container, for code that the container did not build: that of the
 * request or command in progress, else of the app that is booting, else of the only open app.
 */
export function currentContainer(): ServiceContainer {
  return Context.current()?.container ?? containerSource()
}

/** Sets how the container is found outside a context. `@tenonjs/core` calls this. */
export function setContainerSource(source: () => ServiceContainer): void {
  containerSource = source
}

export function noApplication(open: number): TenonError {
  return new TenonError(
    'TENON_NO_APPLICATION',
    open > 1 ? `${open} applications are open, and none is current` : 'no application is open',
    {
      hint:
        open > 1
          ? 'Use app.container, or choose one with Context.run(work, app.container).'
          : 'Call it after createApp() and before close(), and not in a config file.',
    },
  )
}
