import { cancel, isCancel, multiselect, text } from '@clack/prompts'
import { shortName } from './installer/components.js'
import { optionalComponents } from './template.js'

const DEFAULT_FOLDER = 'my-app'

function answered<T>(answer: T): Exclude<T, symbol> {
  if (!isCancel(answer)) return answer as Exclude<T, symbol>
  cancel('Nothing was created.')
  process.exit(130)
}

export async function askFolder(): Promise<string> {
  const message = 'Where should the app go?'
  return answered(
    await text({ message, placeholder: DEFAULT_FOLDER, defaultValue: DEFAULT_FOLDER }),
  )
}

export async function askComponents(): Promise<string[]> {
  return answered(
    await multiselect({
      message: 'HTTP, sessions and views are included. Which components do you want besides?',
      options: optionalComponents.map((one) => ({
        value: one.name,
        label: `${shortName(one)}: ${one.description}`,
      })),
      required: false,
    }),
  )
}
