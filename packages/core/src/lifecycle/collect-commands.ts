import {
  classAnnotations,
  Command,
  TenonError,
  type Class,
  type CommandEntry,
  type CommandHandler,
  type CommandOptions,
  type Config,
  type ScannedClass,
} from '@tenonjs/contracts'
import { shape } from '@tenonjs/support'
import { commandKeys } from '../config/check-config.js'
import { annotatedClass } from '../modules/scan-classes.js'

export interface AppCommand {
  readonly options: CommandOptions
  /** A class for the container to build, or the handler itself. */
  readonly handler: Class<CommandHandler> | CommandHandler
}

const optionsShape = shape.object(commandKeys, ['name'])

/** The commands from config and from the scanned classes, and the mistakes among them. */
export function collectCommands(
  config: Config,
  classes: readonly ScannedClass[],
): { commands: AppCommand[]; problems: TenonError[] } {
  const scanned = classes
    .map(({ target }) => target)
    .filter((target) => classAnnotations(target, Command).length > 0)
  const entries = new Set([
    ...config.get<CommandEntry[]>('commands', []),
    ...(scanned as CommandEntry[]),
  ])
  const commands: AppCommand[] = []
  const problems: TenonError[] = []
  const owners = new Map<string, string>()

  for (const handler of entries) {
    const isClass = typeof handler === 'function'
    const options = isClass ? optionsOf(handler) : handler
    const details = isClass ? classIssues(handler, options) : []
    const names = options && details.length === 0 ? [options.name, ...(options.aliases ?? [])] : []
    for (const name of names) {
      if (owners.has(name))
        details.push(`The name "${name}" is taken by ${owners.get(name)}. Rename one of them.`)
      else owners.set(name, isClass ? handler.name : 'another command')
    }
    const summary = `${handler.name} is not a valid command`
    if (options && details.length === 0) commands.push({ options, handler })
    else problems.push(new TenonError('TENON_INVALID_COMMAND', summary, { details }))
  }
  return { commands, problems }
}

/** A class's own options, or else those that it inherits. */
function optionsOf(
  target: Class<CommandHandler> & { command?: CommandOptions },
): CommandOptions | undefined {
  const inherited = classAnnotations(annotatedClass(target, Command) ?? target, Command)[0]
  return classAnnotations(target, Command)[0] ?? target.command ?? inherited
}

function classIssues(target: Class<CommandHandler>, options: CommandOptions | undefined): string[] {
  if (!options) return ['Add @Command({ name }) or `static command = { name }` to it.']
  const issues = optionsShape
    .issues(options, [])
    .map(({ path, message }) => `${path.join('.') || 'Its options'} ${message}`)
  const hasHandle = typeof (target.prototype as Partial<CommandHandler>).handle === 'function'
  return hasHandle ? issues : [...issues, 'It has no handle() method.']
}
