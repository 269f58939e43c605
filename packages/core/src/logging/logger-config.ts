import type { LogLevel } from '@tenonjs/contracts'
import { shape, type Shape } from '@tenonjs/support'
import { isRedactable } from './pino-logger.js'

export interface LoggerConfig {
  /** The lowest level that is written. */
  readonly level?: LogLevel | 'silent' | (string & {})
  /** `auto` is `pretty` on a terminal and `json` anywhere else. */
  readonly format?: 'auto' | 'pretty' | 'json' | (string & {})
  readonly destination?: 'stdout' | 'stderr' | { write(line: string): unknown }
  /** Paths of fields whose values are hidden, such as `'user.password'` or `'*.token'`. */
  readonly redact?: readonly string[]
}

export const loggerShape: Shape = shape.object({
  level: shape.oneOf('trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'),
  format: shape.oneOf('auto', 'pretty', 'json'),
  destination: shape.union(shape.oneOf('stdout', 'stderr'), shape.methods('write')),
  redact: shape.list(shape.custom("a path such as 'user.password'", isRedactable)),
})
