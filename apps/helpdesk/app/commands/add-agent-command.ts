import { Command, type CommandContext } from '@tenonjs/core'
import { User } from '../models/user.js'

@Command({
  name: 'agent:add',
  description: 'Let a user see and answer every ticket',
  arguments: { '<email>': 'The address that they signed up with' },
})
export class AddAgentCommand {
  async handle({ args, output }: CommandContext): Promise<number> {
    const email = String(args.email).toLowerCase()
    if ((await User.query().where({ email }).update({ isAgent: true })) === 0) {
      output.error(`Nobody has signed up as ${email}`)
      return 1
    }
    output.success(`${email} is an agent`)
    return 0
  }
}
