import { channel } from 'node:diagnostics_channel'
import { createRequire } from 'node:module'
import { isatty } from 'node:tty'
import { Context } from '@tenonjs/context'
import {
  Logger,
  RequestId,
  sanitizeError,
  TraceId,
  type LogFields,
  type LogLevel,
} from '@tenonjs/contracts'
import { shape, type Shape } from '@tenonjs/support'
import type { DestinationStream, Logger as Pino } from 'pino'
import { isError, RESERVED_KEYS, toLogData, truncate } from './log-fields.js'

export interface LoggerConfig {
  /** The lowest level that is written. */
  readonly level?: LogLevel | 'silent' | (string & {})
  /** `auto` is `pretty` on a terminal and `json` anywhere else. */
  readonly format?: 'auto' | 'pretty' | 'json' | (string & {})
  readonly destination?: 'stdout' | 'stderr' | { write(line: string): unknown }
  /** Paths of fields whose values are hidden, such as `'user.password'` or `'*.token'`. */
  readonly redact?: readonly string[]
  /** Fields of errors to write, beside the built-in list of harmless ones. */
  readonly errorFields?: readonly string[]
}

export const loggerShape: Shape = shape.object({
  level: shape.oneOf('trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'),
  format: shape.oneOf('auto', 'pretty', 'json'),
  destination: shape.union(shape.oneOf('stdout', 'stderr'), shape.methods('write')),
  redact: shape.list(shape.custom("a path such as 'user.password'", isRedactable)),
  errorFields: shape.list(shape.string()),
})

// pino and pino-pretty are loaded on demand: a command that logs nothing should not pay for them.
const require = createRequire(import.meta.url)
const loadPino = (): typeof import('pino') => require('pino') as typeof import('pino')

/** Publishes the `{ level, message }` of each line, without its fields. */
const lines = channel('tenon:log')

class PinoLogger extends Logger {
  readonly #pino: () => Pino
  readonly #errorFields: readonly string[]
  /** A child's fields. pino's own children would write a key twice if a line had it too. */
  readonly #fields: LogFields

  constructor(pino: () => Pino, errorFields: readonly string[], fields: LogFields = {}) {
    super()
    this.#pino = pino
    this.#errorFields = errorFields
    this.#fields = fields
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
    return this.#pino().isLevelEnabled(level)
  }

  child(fields: LogFields): Logger {
    const merged = { ...this.#fields, ...toLogData(fields, this.#errorFields) }
    return new PinoLogger(this.#pino, this.#errorFields, merged)
  }

  #write(level: LogLevel, first: unknown, second: unknown): void {
    if (!this.isEnabled(level)) return
    const [message, fields] = readArguments(first, second)
    const data = toLogData(fields, this.#errorFields)
    if (lines.hasSubscribers) lines.publish({ level, message })
    this.#pino()[level](
      {
        requestId: Context.get(RequestId),
        traceId: Context.get(TraceId),
        ...this.#fields,
        ...data,
      },
      truncate(message),
    )
  }
}

/** Untyped code also calls `(error)`, `(message, error)` and, as with pino, `(fields, message)`. */
function readArguments(first: unknown, second: unknown): [string, LogFields] {
  const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null
  const [message, data] = isObject(first) ? [second, first] : [first, second]
  if (message !== undefined && !isObject(message))
    return [String(message as string), asFields(data)]
  const fields = { ...asFields(message), ...asFields(data) }
  return [isError(data) ? sanitizeError(data).message : '', fields]
}

function asFields(value: unknown): LogFields {
  if (value === undefined || value === null) return {}
  if (isError(value)) return { error: value }
  return typeof value === 'object' && !Array.isArray(value) ? (value as LogFields) : { value }
}

export function createLogger(config: LoggerConfig): Logger {
  let pino: Pino | undefined
  return new PinoLogger(() => (pino ??= createPino(config)), config.errorFields ?? [])
}

function createPino(config: LoggerConfig): Pino {
  const { pino } = loadPino()
  // A field with a reserved name is written with `_` before it, and stays hidden under that name.
  const redact = (config.redact ?? []).flatMap((path) =>
    RESERVED_KEYS.includes(path.split(/[.[]/)[0]!) ? [path, `_${path}`] : path,
  )
  const options = {
    level: config.level ?? 'info',
    redact: redact.length > 0 ? redact : undefined,
    // Errors arrive sanitized, so pino's serializer is turned off.
    serializers: { err: (value: unknown) => value },
    formatters: { level: (level: string) => ({ level }) },
  }
  return pino(options, openDestination(config))
}

/** Checked at boot, because pino would otherwise refuse the path when the first line is written. */
function isRedactable(path: unknown): boolean {
  const { pino } = loadPino()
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
  const descriptor = destination === 'stderr' ? 2 : 1
  const isTerminal = typeof destination === 'string' && isatty(descriptor)
  // Synchronous, so that the last lines before a crash are not lost.
  const sink =
    typeof destination === 'string'
      ? loadPino().destination({ dest: descriptor, sync: true })
      : destination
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
