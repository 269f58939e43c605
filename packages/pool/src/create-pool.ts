import { assertShape, shape } from '@tenonjs/support'
import { OPTION_SHAPES, type PoolOptions } from './pool-options.js'
import { Pool } from './pool.js'

export interface CreatePoolOptions<T> extends PoolOptions {
  /** Opens a connection, outside any request. `signal` aborts when the pool stops waiting. */
  readonly create: (signal: AbortSignal) => T | PromiseLike<T>
  /** Closes a connection. By default its disposer, `close`, `destroy` or `end` is called. */
  readonly destroy?: ((connection: T) => unknown) | undefined
  /** Runs before each reuse. A connection is replaced if this gives `false` or throws. */
  readonly validate?: ((connection: T) => unknown) | undefined
  /** Runs on idle connections at each `heartbeat`. By default it is `validate`. */
  readonly ping?: ((connection: T) => unknown) | undefined
}

const hook = shape.function()
const OPTIONS = shape.object(
  { ...OPTION_SHAPES, create: hook, destroy: hook, validate: hook, ping: hook },
  ['create'],
)

/** Makes a pool from functions. */
export function createPool<T>(options: CreatePoolOptions<T>): Pool<T> {
  assertShape(OPTIONS, options, 'pool options')
  return new FunctionPool(options)
}

class FunctionPool<T> extends Pool<T> {
  protected readonly createConnection: CreatePoolOptions<T>['create']

  constructor({ create, destroy, validate, ping, name = 'pool', ...rest }: CreatePoolOptions<T>) {
    super({ ...rest, name })
    this.createConnection = create
    if (destroy) this.destroyConnection = destroy
    if (validate) this.validateConnection = validate
    if (ping) this.pingConnection = ping
  }
}
