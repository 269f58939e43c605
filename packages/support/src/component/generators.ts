import { createRequire } from 'node:module'
import { join } from 'node:path'
import {
  TenonError,
  type AppPaths,
  type CommandContext,
  type CommandOptions,
} from '@tenonjs/contracts'
import { pathExists, whyNotWritable, writeFileAtomic } from './app-files.js'
import { installHint } from './peers.js'

const SEGMENT = /^[A-Za-z][\w-]{0,63}$/
const MAX_FOLDERS = 8

/** What a generator reads of a command's context. */
export interface GeneratorContext extends Omit<CommandContext, 'app'> {
  readonly app: { readonly paths: AppPaths }
}

export interface ClassName {
  /** With its suffix: `FooMiddleware`. */
  readonly className: string
  /** In kebab case: the folders, then the name without its suffix. */
  readonly parts: readonly string[]
  /** From the kind's folder: `auth/foo-middleware.ts`. */
  readonly file: string
}

export interface ClassTemplate<Context extends GeneratorContext = CommandContext> {
  /** The command is `gen:<kind>`. */
  readonly kind: string
  /** Added to a class name that lacks it: `'Middleware'`. */
  readonly suffix?: string
  /** From the app's folder: `'app/jobs'`. */
  readonly folder: string
  /** Flags besides `--force`. */
  readonly options?: CommandOptions['options']
  /** What is left to do once the file exists. */
  readonly next?: (className: string) => string
  source(name: ClassName, context: Context): string | Promise<string>
}

const wordsOf = (text: string): string[] =>
  text.split(/[^A-Za-z\d]+|(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/).filter(Boolean)

export const kebabCase = (text: string): string => wordsOf(text).join('-').toLowerCase()

export const pascalCase = (text: string): string =>
  wordsOf(text)
    .map((word) => word[0]!.toUpperCase() + word.slice(1))
    .join('')

/** Makes the command `gen:<kind> <name>`, which writes one class from a template. */
export function classGenerator<Context extends GeneratorContext = CommandContext>(
  template: ClassTemplate<Context>,
): CommandOptions & { handle(context: Context): Promise<void> } {
  const { kind, suffix = '', folder } = template
  return {
    name: `gen:${kind}`,
    description: `Write a new ${kind} in ${folder}`,
    arguments: { '<name>': 'Such as Post, or admin/Post for a subfolder' },
    options: { ...template.options, '-f, --force': 'Overwrite files that exist' },
    boot: false,
    async handle(context) {
      const { app, args, output } = context
      if (!app.paths.compiled) {
        throw refused(
          'generators write TypeScript, and this app has no tsconfig.json',
          'Add one, or write the class in JavaScript with `static inject` in place of decorators.',
        )
      }
      const given = args.name as string
      const name = parseClassName(given, suffix)
      const source = await template.source(name, context)
      if (new RegExp(`^import .*\\b${name.className}\\b.* from '@tenonjs/`, 'm').test(source)) {
        throw invalidName(given, `${name.className} is one of Tenon's own names. Choose another.`)
      }
      writeGenerated({ [`${folder}/${name.file}`]: source }, context)
      for (const [, imported] of source.matchAll(/ from '(@tenonjs\/[\w-]+)'/g)) {
        if (isInstalled(imported!, app.paths)) continue
        output.warn(`It needs ${imported}. ${installHint(imported!)}`)
      }
      if (template.next) output.line(template.next(name.className))
    },
  }
}

/**
 * Writes files, keyed by their path from the app's folder: all of them, or none if one lies outside
 * the app or exists. The command's `--force` flag allows overwriting.
 */
export function writeGenerated(
  files: Readonly<Record<string, string>>,
  { app, options, output }: GeneratorContext,
): void {
  const { base } = app.paths
  for (const file of Object.keys(files)) {
    const reason = whyNotWritable(join(base, file), base)
    if (reason) throw refused(`${file} ${reason}`, 'Choose another name.')
    if (options.force !== true && pathExists(join(base, file))) {
      throw refused(`${file} exists`, 'Choose another name, or overwrite it with --force.')
    }
  }
  for (const [file, content] of Object.entries(files)) {
    writeFileAtomic(join(base, file), content)
    output.success(`Created ${file}`)
  }
}

/** Reads a name such as `auth/Foo`, and adds the suffix if it is not there. */
function parseClassName(given: string, suffix: string): ClassName {
  const segments = given.replace(/\.ts$/, '').split(/[\\/]/)
  const stem = pascalCase(segments.at(-1)!).replace(new RegExp(`${suffix}$`), '')
  if (!stem || segments.length > MAX_FOLDERS + 1 || !segments.every((one) => SEGMENT.test(one))) {
    const hint = 'Give a name such as Post or admin/Post, of ASCII letters, digits, - and _.'
    throw invalidName(given, hint)
  }
  const parts = [...segments.slice(0, -1), stem].map(kebabCase)
  const ending = suffix && `-${kebabCase(suffix)}`
  return { className: stem + suffix, parts, file: `${parts.join('/')}${ending}.ts` }
}

function isInstalled(name: string, { base }: AppPaths): boolean {
  const folders = createRequire(join(base, 'package.json')).resolve.paths(name) ?? []
  return folders.some((folder) => pathExists(join(folder, name)))
}

const refused = (summary: string, hint: string): TenonError =>
  new TenonError('TENON_GENERATE_REFUSED', summary, { hint })

const invalidName = (given: string, hint: string): TenonError =>
  refused(`${JSON.stringify(given)} is not a usable name`, hint)
