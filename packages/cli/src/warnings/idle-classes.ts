import {
  BeforeServerStart,
  BeforeShutdown,
  BootApplication,
  classChain,
  EventDispatcher,
  ServerStarted,
  ServiceProvider,
  SignalReceived,
  sourceFacts,
  WorkerStarted,
  WorkerStopping,
  type Application,
  type ScannedClass,
  type ServiceProviderClass,
} from '@tenonjs/contracts'
import { nearestName } from '@tenonjs/support'

const OWN_EVENTS = [
  BootApplication,
  BeforeServerStart,
  ServerStarted,
  WorkerStarted,
  SignalReceived,
  WorkerStopping,
  BeforeShutdown,
]

function isProvider({ target, file }: ScannedClass): boolean {
  const prototype = target.prototype as object
  const hasHook = 'register' in prototype || 'boot' in prototype
  return prototype instanceof ServiceProvider || (hasHook && file.startsWith('app/providers/'))
}

export function unlistedProviders(app: Application): string[] {
  const parents = new Set(app.classes.flatMap(({ target }) => classChain(target).slice(1)))
  return app.classes
    .filter(isProvider)
    .filter(({ target }) => !parents.has(target) && !sourceFacts(target)?.abstract)
    .filter(({ target }) => !app.isRegistered(target as ServiceProviderClass))
    .map(
      ({ target, file }) =>
        `${target.name} (${file}) is not registered. Add it to \`providers\` in config/config.ts.`,
    )
}

/** A name that is far from every known one may be that of a package's event. */
export function misspeltEvents(app: Application): string[] {
  const classes = [...OWN_EVENTS, ...app.classes.flatMap(({ target }) => classChain(target))]
  const known = new Set(classes.map(({ name }) => name))
  return app.container
    .get(EventDispatcher)
    .listeners()
    .flatMap(({ event, listener }) => {
      const nearest = known.has(event) ? undefined : nearestName(event, known, 2)
      return nearest ? `${listener} listens to "${event}". Did you mean ${nearest}?` : []
    })
}

export function idleAspects(app: Application): string[] {
  const own = new Set(app.classes.map(({ target }) => target.name))
  return app.container
    .aspects()
    .filter(({ name, classes, methods }) => own.has(name) && classes.length > 0 && !methods.length)
    .map(
      ({ name, classes }) =>
        `${name} wraps no method of a known service. Check ${classes.join(', ')}.`,
    )
}
