import { Context } from '@tenonjs/context'
import type { CommandOptions } from '@tenonjs/contracts'
import type { AppCommand, Kernel } from '@tenonjs/core/internal'
import { CommanderError } from 'commander'
import { addCommand, createProgram, hasCommand, type CommandInput } from './command-line.js'
import { builtIns } from './commands/index.js'
import { Project } from './project.js'
import { describeFailure, output } from './terminal/output.js'

/** Runs the `tenon` program and gives its exit code. */
export async function run(argv: readonly string[]): Promise<number> {
  let result: unknown
  let app: Kernel | undefined
  const program = createProgram()
  try {
    const { operands, unknown } = program.parseOptions([...argv])
    const project = new Project(program.opts<{ cwd?: string }>().cwd ?? '.')
    const add = (
      options: CommandOptions,
      group: string,
      action: (input: CommandInput) => unknown,
    ): void =>
      addCommand(program, options, group, async (input) => void (result = await action(input)))
    for (const command of builtIns)
      add(command, 'Commands:', (input) => command.run(input, project))

    const wanted = operands[0] === 'help' ? operands[1] : operands[0]
    if (!builtIns.some(({ name }) => name === wanted)) {
      app = await project.load().catch((error: unknown) => {
        if (wanted !== undefined) throw error
        output.warn(`The app's own commands are not listed:\n${describeFailure(error)}\n`)
        return undefined
      })
      for (const command of app?.commands ?? []) {
        add(command.options, 'From the app and its components:', (input) =>
          runInApp(command, app!, input),
        )
      }
      // The command may be missing because it is malformed, which the check then explains.
      if (wanted !== undefined && !hasCommand(program, wanted)) await app?.check()
    }
    await program.parseAsync(operands.length + unknown.length > 0 ? argv : ['--help'], {
      from: 'user',
    })
  } catch (error) {
    result = report(error)
  }
  const closing = await app?.close().then(() => 0, report)
  return exitCode(result) || (closing ?? 0)
}

async function runInApp(
  { options, handler }: AppCommand,
  app: Kernel,
  input: CommandInput,
): Promise<unknown> {
  if (options.boot !== false) await app.boot()
  return Context.run(async () => {
    const instance = typeof handler === 'function' ? await app.container.getAsync(handler) : handler
    return instance.handle({ ...input, app, output })
  }, app.container)
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode
  output.error(describeFailure(error))
  return 1
}

/** Anything outside 0 to 255 would wrap round, perhaps to 0. */
function exitCode(result: unknown): number {
  if (typeof result !== 'number') return 0
  return Number.isInteger(result) && result >= 0 && result <= 255 ? result : 1
}
