import { markAbstract } from './source-facts.js'

export type LogLevel = 'trace' | 'debug' | 'info' | 'warn' | 'error' | 'fatal'

/** Data for a log line. An error among its values is written with its stack and cause. */
export type LogFields = Readonly<Record<string, unknown>>

export abstract class Logger {
  abstract trace(message: string, fields?: LogFields): void
  abstract debug(message: string, fields?: LogFields): void
  abstract info(message: string, fields?: LogFields): void
  abstract warn(message: string, fields?: LogFields): void
  abstract error(message: string, fields?: LogFields): void
  abstract fatal(message: string, fields?: LogFields): void
  abstract isEnabled(level: LogLevel): boolean
  /** A logger that adds `fields` to each line. */
  abstract child(fields: LogFields): Logger
}

markAbstract(Logger)
