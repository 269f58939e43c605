import { createAnnotation, type Annotation } from './annotation.js'
import type { Application } from './application.js'

/** How a command is called. Give it to `@Command`, or as the class's `static command`. */
export interface CommandOptions {
  /** Such as `'mail:send'`. */
  readonly name: string
  readonly description?: string
  readonly aliases?: readonly string[]
  /** Descriptions by argument: `'<required>'`, `'[optional]'`, `'[many...]'`. */
  readonly arguments?: Readonly<Record<string, string>>
  /** Descriptions by flag: `'--json'`, `'-p, --path <prefix>'`. */
  readonly options?: Readonly<Record<string, string>>
  /** With `false`, service providers only register: the wiring is not checked and none boots. */
  readonly boot?: boolean
}

/** Where a command writes. Colour appears on a terminal only. */
export interface CommandOutput {
  line(text?: string): void
  success(text: string): void
  /** Writes to standard error. */
  warn(text: string): void
  /** Writes to standard error. */
  error(text: string): void
  table(headers: readonly string[], rows: readonly (readonly (string | number)[])[]): void
  json(value: unknown): void
}

export interface CommandContext {
  readonly app: Application
  /** By name. An argument with `...` is a list. */
  readonly args: Readonly<Record<string, string | string[] | undefined>>
  /** By camelCase name. A flag with no value is `true`. */
  readonly options: Readonly<Record<string, string | boolean | undefined>>
  readonly output: CommandOutput
}

export interface CommandHandler {
  /** A number that it returns is the exit code. A throw exits with 1. */
  handle(context: CommandContext): unknown
}

/** An entry of the `commands` config: a class that the container builds, or a plain object. */
export type CommandEntry =
  | (CommandOptions & CommandHandler)
  | { new (...args: never[]): CommandHandler; readonly command?: CommandOptions }

/** Makes a class with a `handle` method a command of the `tenon` program. */
export const Command: Annotation<CommandOptions, [options: CommandOptions]> =
  createAnnotation<CommandOptions>('Command')
