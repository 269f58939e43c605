import type { CommandContext } from '@tenonjs/contracts'

export const CONNECTION_OPTION = {
  '--connection <name>': 'A connection other than the default one',
}

export function chosenConnection({ options }: CommandContext): string | undefined {
  return options.connection as string | undefined
}
