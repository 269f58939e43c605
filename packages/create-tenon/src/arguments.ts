import { parseArgs } from 'node:util'
import { shortName } from './installer/components.js'
import { ScaffoldError } from './scaffold-error.js'
import { optionalComponents } from './template.js'

export const HELP: string = `Usage: create-tenon <folder> [options]
       create-tenon add <name...> [options]

Creates a Tenon app in a folder that is new or empty, or adds Tenon's packages to any project.

  --with <names>       Add components, separated by commas: ${optionalComponents.map(shortName).join(', ')}
  --pm <npm|pnpm>      The package manager (default: the project's, or the one that runs this)
  --tarballs <folder>  Take Tenon's packages from these tarballs, not from a registry
  --no-install         Write the files only
  -y, --yes            Ask nothing
  -v, --version        Print the version
  -h, --help           Print this text`

export interface Arguments {
  readonly folder: string | undefined
  /** The names after `add`. */
  readonly add?: readonly string[]
  readonly components: readonly string[] | undefined
  readonly pm?: string | undefined
  readonly tarballs?: string | undefined
  readonly 'no-install'?: boolean | undefined
  readonly yes?: boolean | undefined
  readonly version?: boolean | undefined
  readonly help?: boolean | undefined
}

export const usageError = (summary: string, cause?: unknown): ScaffoldError =>
  new ScaffoldError('TENON_SCAFFOLD_USAGE', summary, `\n${HELP}`, cause)

const splitNames = (lists: readonly string[]): string[] =>
  lists.flatMap((list) => list.match(/[^\s,]+/g) ?? [])

export function readArguments(args: readonly string[]): Arguments {
  try {
    const { values, positionals } = parseArgs({
      // `npm create` needs a `--` before the options, and `pnpm create` passes one on.
      args: args.filter((arg) => arg !== '--'),
      allowPositionals: true,
      options: {
        with: { type: 'string', multiple: true },
        pm: { type: 'string' },
        tarballs: { type: 'string' },
        'no-install': { type: 'boolean' },
        yes: { type: 'boolean', short: 'y' },
        version: { type: 'boolean', short: 'v' },
        help: { type: 'boolean', short: 'h' },
      },
    })
    const components = values.with && splitNames(values.with)
    // With no name after it, `add` is a folder.
    if (positionals[0] === 'add' && positionals.length > 1) {
      const add = [...splitNames(positionals.slice(1)), ...(components ?? [])]
      return { ...values, folder: undefined, components, add }
    }
    if (positionals.length > 1) {
      throw new Error(
        `name one folder, not ${positionals.join(' and ')}. With \`npm create\`, put -- before the options`,
      )
    }
    return { ...values, folder: positionals[0] || undefined, components }
  } catch (cause) {
    throw usageError((cause as Error).message.split('. To specify')[0]!, cause)
  }
}
