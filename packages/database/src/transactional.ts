import {
  createAnnotation,
  type Annotation,
  type AspectHandler,
  type AspectOptions,
  type AsyncMethodDecorator,
  type JoinPoint,
  type TenonError,
  type WrappedMethod,
} from '@tenonjs/contracts'
import { assertShape, shape } from '@tenonjs/support'
import type { DatabaseConfig } from './database-config.js'
import { connectionProblems, DatabaseManager } from './database-manager.js'
import { TRANSACTION_KEYS, type TransactionOptions } from './transaction.js'

export interface TransactionalOptions extends TransactionOptions {
  /** A name under `database.connections`. The default connection if absent. */
  readonly connection?: string | undefined
}

const OPTIONS = shape.object({ ...TRANSACTION_KEYS, connection: shape.string() })

/** Runs an async method in a transaction, or in the one that its caller is in. */
export const Transactional: Annotation<
  TransactionalOptions,
  [options?: TransactionalOptions],
  AsyncMethodDecorator
> = createAnnotation('Transactional', (options: TransactionalOptions = {}) => {
  assertShape(OPTIONS, options, '@Transactional options')
  return options
})

export class TransactionalAspect implements AspectHandler {
  static readonly inject = [DatabaseManager]
  // Innermost, so that a cache hit opens no transaction, and an eviction or a retry follows its end.
  static readonly aspect: AspectOptions = { annotations: [Transactional], priority: -100 }
  readonly #databases: DatabaseManager

  constructor(databases: DatabaseManager) {
    this.#databases = databases
  }

  static checkMethod(
    method: WrappedMethod,
    config: { get(path: string): unknown } | undefined,
  ): TenonError[] {
    const settings = config?.get('database') as DatabaseConfig | undefined
    return method
      .annotations(Transactional)
      .flatMap(({ connection }) =>
        settings && connection !== undefined
          ? connectionProblems(settings, connection, `${method.className}.${method.methodName}`)
          : [],
      )
  }

  process(joinPoint: JoinPoint): unknown {
    const wrap =
      (inner: () => unknown, { connection, ...options }: TransactionalOptions) =>
      (): unknown =>
        this.#databases.connection(connection).transaction(inner, options)
    return joinPoint.annotations(Transactional).reduceRight(wrap, () => joinPoint.proceed())()
  }
}
