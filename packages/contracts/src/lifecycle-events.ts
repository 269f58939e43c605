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

/** The process, or the primary of its workers, got a signal. Shutdown waits for the listeners. */
export class SignalReceived {
  constructor(
    readonly app: Application,
    readonly signal: 'SIGINT' | 'SIGTERM' | 'SIGHUP' | 'SIGUSR2',
  ) {}
}

/** This process serves. An app with no workers has one, with the index 0. */
export class WorkerStarted {
  constructor(
    readonly app: Application,
    /** From 0. A worker that replaces another takes its index. */
    readonly index: number,
    readonly reason: 'start' | 'crash' | 'reload',
  ) {}
}

/** This process is about to close its application. */
export class WorkerStopping {
  constructor(
    readonly app: Application,
    readonly index: number,
  ) {}
}
