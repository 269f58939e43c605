import { createRequire } from 'node:module'
import { isatty } from 'node:tty'
import { Context } from '@tenonjs/context'
import { Logger, RequestId, type LogFields, type LogLevel } from '@tenonjs/contracts'
import { shape, type Shape } from '@tenonjs/support'
import type { DestinationStream, Logger as Pino } from 'pino'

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

// Loaded on demand: a command that logs nothing should not pay for them.
const require = createRequire(import.meta.url)

class PinoLogger extends Logger {
  readonly #create: () => Pino
  #pino: Pino | undefined

  constructor(create: () => Pino) {
    super()
    this.#create = create
  }

  get #target(): Pino {
    return (this.#pino ??= this.#create())
  }

  trace(message: string, fields?: LogFields): void {
    this.#write('trace', message, fields)
  }

  debug(message: string, fields?: LogFields): void {
    this.#write('debug', message, fields)
  }

  info(message: string, fields?: LogFields): void {
    this.#write('info', message, fields)
  }

  warn(message: string, fields?: LogFields): void {
    this.#write('warn', message, fields)
  }

  error(message: string, fields?: LogFields): void {
    this.#write('error', message, fields)
  }

  fatal(message: string, fields?: LogFields): void {
    this.#write('fatal', message, fields)
  }

  isEnabled(level: LogLevel): boolean {
    return this.#target.isLevelEnabled(level)
  }

  child(fields: LogFields): Logger {
    return new PinoLogger(() => this.#target.child(fields))
  }

  #write(level: LogLevel, message: string, fields: LogFields = {}): void {
    this.#target[level](fields, message)
  }
}

export function createLogger(config: LoggerConfig): Logger {
  return new PinoLogger(() => {
    const { pino, stdSerializers } = require('pino') as typeof import('pino')
    const options = {
      level: config.level ?? 'info',
      redact: config.redact?.length ? [...config.redact] : undefined,
      errorKey: 'error',
      serializers: { error: stdSerializers.errWithCause, err: stdSerializers.errWithCause },
      formatters: {
        level: (level: string) => ({ level }),
        // JSON would make `{}` of an error in any other field.
        log(fields: Record<string, unknown>) {
          let written = fields
          for (const name in fields) {
            const value = fields[name]
            if (value instanceof Error && name !== 'error' && name !== 'err')
              written = { ...written, [name]: stdSerializers.errWithCause(value) }
          }
          return written
        },
      },
      mixin: () => ({ requestId: Context.get(RequestId) }),
    }
    return pino(options, openDestination(config))
  })
}

/** Asked at boot, because pino would otherwise refuse the path when the first line is written. */
function isRedactable(path: unknown): boolean {
  const { pino } = require('pino') as typeof import('pino')
  try {
    pino({ redact: [path as string] }, { write() {} })
    return true
  } catch {
    return false
  }
}

function openDestination({
  destination = 'stdout',
  format = 'auto',
}: LoggerConfig): DestinationStream {
  const { destination: open } = require('pino') as typeof import('pino')
  const descriptor = destination === 'stderr' ? 2 : 1
  const isTerminal = typeof destination === 'string' && isatty(descriptor)
  // Synchronous, so that the last lines before a crash are not lost.
  const sink =
    typeof destination === 'string' ? open({ dest: descriptor, sync: true }) : destination
  if (format === 'json' || (format === 'auto' && !isTerminal)) return sink

  const { prettyFactory } = require('pino-pretty') as typeof import('pino-pretty')
  const prettify = prettyFactory({
    colorize: isTerminal && !process.env.NO_COLOR,
    ignore: 'pid,hostname',
    translateTime: 'SYS:HH:MM:ss',
    singleLine: true,
  })
  return { write: (line) => void sink.write(prettify(line)) }
}
