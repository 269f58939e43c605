import { EntryPoints } from '@tenonjs/context'
import {
  classAnnotations,
  createAnnotation,
  Logger,
  memberAnnotations,
  sourceFacts,
  TenonError,
  type Annotation,
  type Application,
  type Class,
  type ServiceContainer,
  type SignalReceived,
} from '@tenonjs/contracts'
import { assertShape, shape, type Shape } from '@tenonjs/support'

export type SignalName = SignalReceived['signal']

export interface SignalOptions {
  /** Higher runs first. Default 0. */
  readonly priority?: number
}

interface Declared extends SignalOptions {
  readonly signal: SignalName | readonly SignalName[]
}

/** An entry of `process.signals`: the twin of `@Signal`. */
export interface SignalEntry extends Declared {
  handle(signal: SignalName, container: ServiceContainer): unknown
}

const NAME = shape.oneOf('SIGINT', 'SIGTERM', 'SIGHUP', 'SIGUSR2')
const KEYS = { signal: shape.union(NAME, shape.list(NAME)), priority: shape.number() }

export const signalShape: Shape = shape.object({ ...KEYS, handle: shape.function() }, [
  'signal',
  'handle',
])

/** Calls a method, or a class's `handle`, in every worker and process when the signal arrives. */
export const Signal: Annotation<Declared, [signal: Declared['signal'], options?: SignalOptions]> =
  createAnnotation('Signal', (signal: Declared['signal'], options: SignalOptions = {}) => {
    assertShape(shape.object(KEYS, ['signal']), { ...options, signal }, '@Signal arguments')
    return { ...options, signal }
  })

export class SignalHandlers {
  readonly #container: ServiceContainer
  readonly #methods: (Declared & { target: Class<object>; method: string | symbol })[]
  readonly #entries: SignalEntry[]

  constructor({ classes, config, container }: Application) {
    this.#container = container
    this.#methods = classes
      .filter(({ target }) => !sourceFacts(target)?.abstract)
      .flatMap(({ target }) =>
        [
          ['handle', classAnnotations(target, Signal)] as const,
          ...memberAnnotations(target, Signal),
        ].flatMap(([method, all]) => all.map((declared) => ({ ...declared, target, method }))),
      )
    const declared = this.#methods.map(({ target, method, ...options }) => ({
      ...options,
      async handle(signal: SignalName): Promise<unknown> {
        const service = await container.getAsync(target)
        return Reflect.apply(Reflect.get(service, method) as () => unknown, service, [signal])
      },
    }))
    this.#entries = [...declared, ...config.get<SignalEntry[]>('process.signals')].toSorted(
      (a, b) => (b.priority ?? 0) - (a.priority ?? 0),
    )
  }

  problems(): TenonError[] {
    const lacking = this.#methods.filter(({ target, method }) => !(method in target.prototype))
    return [
      ...lacking.map(
        ({ target }) =>
          new TenonError('TENON_INVALID_PROCESS', `${target.name} has @Signal and no handle()`, {
            hint: 'Add handle(signal).',
          }),
      ),
      ...this.#container.problems(this.#methods.map(({ target }) => target)),
    ]
  }

  /** One after another. A handler that throws is logged, and the others still run. */
  async handle(signal: SignalName): Promise<void> {
    for (const entry of this.#entries.filter((one) => [one.signal].flat().includes(signal))) {
      await this.#container
        .get(EntryPoints)
        .run({ kind: 'signal', name: signal }, () => entry.handle(signal, this.#container))
        .catch((error: unknown) =>
          this.#container.get(Logger).error('A signal handler failed', { signal, error }),
        )
    }
  }
}
