import { Command, type CommandContext } from '@tenonjs/core'
import { Greeter } from '../services/greeter.js'

@Command({
  name: 'greet',
  description: 'Print a greeting',
  arguments: { '[name]': 'Whom to greet' },
})
export class GreetCommand {
  constructor(private readonly greeter: Greeter) {}

  handle({ args, output }: CommandContext): void {
    output.line(this.greeter.greet(String(args.name ?? 'world')))
  }
}
