import {
  EventDispatcher,
  ProcessRunner,
  ServiceProvider,
  SignalReceived,
  type ComponentConfig,
  type TenonError,
} from '@tenonjs/contracts'
import { shape } from '@tenonjs/support'
import { classGenerator } from '@tenonjs/support/component'
import { kebabCase } from '@tenonjs/support/internal'
import { AppProcesses, processShape, type ProcessEntry } from './processes.js'
import { SignalHandlers, signalShape, type SignalEntry } from './signals.js'

/** The `process` config section, for processes and signal handlers that are no classes. */
export interface ProcessConfig {
  readonly processes?: readonly ProcessEntry[]
  readonly signals?: readonly SignalEntry[]
}

class ProcessProvider extends ServiceProvider {
  readonly #processes = new AppProcesses(this.app)
  readonly #signals = new SignalHandlers(this.app)

  register(): void {
    this.container.instance(ProcessRunner, this.#processes)
  }

  check(): TenonError[] {
    return [...this.#processes.problems(), ...this.#signals.problems()]
  }

  boot(): void {
    this.container
      .get(EventDispatcher)
      .listen(SignalReceived, ({ signal }) => this.#signals.handle(signal), { name: '@Signal' })
  }
}

const genProcess = classGenerator({
  kind: 'process',
  suffix: 'Process',
  folder: 'app/processes',
  source: ({ className, parts }) => `import { setTimeout as sleep } from 'node:timers/promises'
import { Process } from '@tenonjs/process'

@Process({ name: '${kebabCase(parts.join('-'))}', count: 1 })
export class ${className} {
  async handle(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      await sleep(1000, undefined, { signal })
    }
  }
}
`,
})

const genSignal = classGenerator({
  kind: 'signal',
  suffix: 'Handler',
  folder: 'app/signals',
  source: ({ className }) => `import { Logger } from '@tenonjs/contracts'
import { Signal, type SignalName } from '@tenonjs/process'

@Signal('SIGUSR2')
export class ${className} {
  constructor(private readonly logger: Logger) {}

  handle(signal: SignalName): void {
    this.logger.info('A signal arrived', { signal })
  }
}
`,
})

export function ConfigProvider(): ComponentConfig {
  return {
    providers: [ProcessProvider],
    commands: [genProcess, genSignal],
    process: { processes: [], signals: [] } satisfies ProcessConfig,
    configSchemas: {
      process: shape.object({
        processes: shape.list(processShape),
        signals: shape.list(signalShape),
      }),
    },
  }
}
