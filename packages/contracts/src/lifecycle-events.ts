import type { Application } from './application.js'
import type { ServerAddress } from './server.js'

/** Every service provider has booted. */
export class BootApplication {
  constructor(readonly app: Application) {}
}

/** The servers are about to listen. */
export class BeforeServerStart {
  constructor(readonly app: Application) {}
}

/** The servers accept connections. */
export class ServerStarted {
  constructor(
    readonly app: Application,
    readonly addresses: readonly ServerAddress[],
  ) {}
}

/** The application is closing. Servers and services still work. */
export class BeforeShutdown {
  constructor(readonly app: Application) {}
}
