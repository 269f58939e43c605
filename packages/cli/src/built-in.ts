import type { CommandContext, CommandOptions } from '@tenonjs/contracts'
import type { Project } from './project.js'

export type CommandInput = Pick<CommandContext, 'args' | 'options'>

/** One of the program's own commands. Each loads only as much of the app as it needs. */
export interface BuiltIn extends CommandOptions {
  /** A number that it returns is the exit code. */
  run(input: CommandInput, project: Project): unknown
}
